"""The manual's Python runs, and prints what its pages show."""

import re

import pytest


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/pypsa.md", "crates/uc-py/README.md"]
)
def test_a_page_prints_what_it_shows(page, root, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names, printed, ran = {"__name__": "__main__"}, None, 0
    for language, body in re.findall(r"```(\w*)\n(.*?)```", (root / page).read_text(), re.S):
        if language == "text" and printed is not None:
            assert all(line in printed for line in body.splitlines()), printed
        printed = None
        if language == "python":
            exec(compile(body, page, "exec"), names)
            printed, ran = capsys.readouterr().out, ran + 1
    assert ran
