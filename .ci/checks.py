"""Prints the outcomes of the checks of a script, and fails it unless all of them pass."""

import sys
from collections.abc import Iterable, Iterator

Checks = Iterator[tuple[str, bool]]


def conclude(title: str, groups: Iterable[Checks]) -> None:
    outcomes = []
    for group in groups:
        for name, passed in group:
            print(f"{'ok' if passed else 'FAILED'}  {name}", flush=True)
            outcomes.append(passed)
    print(f"{title}: {sum(outcomes)} passed, {outcomes.count(False)} failed")
    sys.exit(not all(outcomes))
