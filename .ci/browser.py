"""Loads reports in headless Chromium.

It fails on any console message, a missing chart, or a page that is wider than its window.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --enable-logging=stderr --dump-dom"
)
# One of the pages must have all of these. Such pages are also loaded at a phone's width.
SECTIONS = ("types", "reserve", "storage", "congestion", "links", "bids", "budgets", "constraints")
WIDTH_PROBE = """<script>
const root = document.documentElement;
if (root.scrollWidth > root.clientWidth) console.error("the page is wider than its window");
</script>"""


def load(html: str, width: int) -> tuple[str, list[str]]:
    """The page as the browser has it, and its console messages."""
    with tempfile.TemporaryDirectory() as profile:
        page = Path(profile) / "page.html"
        page.write_text(html + WIDTH_PROBE, encoding="utf-8")
        command = ["chromium", *FLAGS.split(), f"--user-data-dir={profile}"]
        command += ["--no-sandbox"] if os.geteuid() == 0 else []
        command += [f"--window-size={width},900", page.resolve().as_uri()]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)
    return done.stdout, [line for line in done.stderr.splitlines() if ":CONSOLE" in line]


def has_every_section(html: str) -> bool:
    return all(f'<section id="{name}">' in html for name in SECTIONS)


def main() -> None:
    broken = '<!DOCTYPE html><p style="width:2000px">.<script>undefined_function()</script>'
    if len(load(broken, 1200)[1]) != 2:
        sys.exit("a script's error, or a page that is too wide, is not being seen")
    pages = {page: page.read_text(encoding="utf-8") for page in map(Path, sys.argv[1:])}
    if not any(map(has_every_section, pages.values())):
        sys.exit("no page has every section; the tests of uc-report write one")
    for number, (page, html) in enumerate(pages.items()):
        is_whole = number == 0 or has_every_section(html)
        for width in (1200, 390) if is_whole else (1200,):
            document, messages = load(html, width)
            if messages or "</html>" not in document or (is_whole and "<figure" not in document):
                sys.exit(f"{page.name} at {width} px: {messages or 'the page is incomplete'}")
        print(f"{page.name} loads without a console message")


if __name__ == "__main__":
    main()
