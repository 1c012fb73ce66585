"""Loads reports in headless Chromium, and fails on any console message or a missing chart."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking "
    "--disable-component-update --disable-sync --enable-logging=stderr --dump-dom"
)


def load(page: Path, width: int) -> tuple[str, list[str]]:
    """The page as the browser has it, and its console messages."""
    with tempfile.TemporaryDirectory() as profile:
        command = ["chromium", *FLAGS.split(), f"--user-data-dir={profile}"]
        command += ["--no-sandbox"] if os.geteuid() == 0 else []
        command += [f"--window-size={width},900", page.resolve().as_uri()]
        done = subprocess.run(command, capture_output=True, text=True, timeout=120, check=True)
    return done.stdout, [line for line in done.stderr.splitlines() if ":CONSOLE" in line]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        broken = Path(folder) / "broken.html"
        broken.write_text("<script>undefined_function()</script>")
        if not load(broken, 1200)[1]:
            sys.exit("Chromium's console messages are not being seen")
    for number, page in enumerate(map(Path, sys.argv[1:])):
        for width in (1200, 390) if number == 0 else (1200,):
            document, messages = load(page, width)
            if messages or "</html>" not in document or (number == 0 and "<svg" not in document):
                sys.exit(f"{page.name} at {width} px: {messages or 'the page is incomplete'}")
        print(f"{page.name} loads without a console message")


if __name__ == "__main__":
    main()
