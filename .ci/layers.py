"""Fails if sibling modules of any crate import each other in a circle.

A module uses a sibling if it, or anything inside it, names something in that sibling, directly or
through a re-export. Items that an ancestor itself defines count for nothing, nor do unit tests.
Give the folders of the crates to check, or none for all.
"""

from __future__ import annotations

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

RustPath = tuple[str, ...]

NOT_CODE = re.compile(
    r"""//[^\n]* | /\*.*?\*/                # comments
    | \bb?r(\#*)".*?"\1 | "(?:\\.|[^"\\])*"  # strings
    | '(?:\\.[^']*|[^'\\])'                  # characters, but not lifetimes
    | \bpub\s*\(\s*in\b[^)]*\)               # a visibility names a path, and uses nothing
    """,
    re.DOTALL | re.VERBOSE,
)
MODULE = re.compile(r"((?:#\[[^\]]*\]\s*)*)(?:pub(?:\(\w+\))?\s+)?\bmod\s+(\w+)\s*([;{])")
USE = re.compile(r"\buse\s+([\w{][^;]*);")
ITEM = re.compile(r"\b(?:fn|struct|enum|trait|type|const|static)\s+(?=(\w+))")
# A path of several segments, a type or constant, or a call that is no method's.
MENTION = re.compile(r"(?<![\w.])(?<!::)(?:\w+(?:::\w+)+|[A-Z]\w*|\w+(?=\())")


@dataclass(eq=False)
class Module:
    name: str
    file: Path
    parent: Module | None
    children: dict[str, Module] = field(default_factory=dict)
    items: set[str] = field(default_factory=set)
    imports: dict[str, RustPath] = field(default_factory=dict)
    globs: list[RustPath] = field(default_factory=list)
    mentions: set[RustPath] = field(default_factory=set)

    def lineage(self) -> list[Module]:
        """The modules from the crate's root down to this one."""
        return [*(self.parent.lineage() if self.parent else []), self]

    def tree(self) -> Iterator[Module]:
        yield self
        for child in self.children.values():
            yield from child.tree()

    def __str__(self) -> str:
        return "::".join(module.name for module in self.lineage())


def code_of(file: Path) -> str:
    return NOT_CODE.sub(" ", file.read_text(encoding="utf-8"))


def end_of_block(code: str, start: int) -> int:
    """The position after the brace that closes the block which is open at `start`."""
    depth = 1
    for brace in re.compile("[{}]").finditer(code, start):
        depth += 1 if brace[0] == "{" else -1
        if depth == 0:
            return brace.end()
    raise ValueError("a module's braces do not balance")


def use_leaves(tree: str) -> Iterator[tuple[str, RustPath]]:
    """Each name that a `use` brings in, with its path. A glob has the name `*`."""
    prefixes: list[RustPath] = [()]
    for text, mark in re.findall(r"([^{},]*)([{},]|$)", tree):
        written, *alias = re.split(r"\s+as\s+", text.strip())
        path = prefixes[-1] + tuple(re.findall(r"\w+|\*", written))
        if mark == "{":
            prefixes.append(path)
        elif written:
            name = path[-2] if path[-1] == "self" and len(path) > 1 else path[-1]
            yield (alias[0] if alias else name), path[:-1] if path[-1] in ("self", "*") else path
        if mark == "}":
            prefixes.pop()


def parse(module: Module, code: str, folder: Path) -> Module:
    """Fills in a module from its code. The files of its children are in `folder`."""
    while found := MODULE.search(code):
        attributes, name, mark = found.groups()
        end = end_of_block(code, found.end()) if mark == "{" else found.end()
        if "cfg(test)" not in attributes:
            file, body = module.file, code[found.end() : end - 1]
            if mark == ";":
                beside = folder / f"{name}.rs"
                file = beside if beside.exists() else folder / name / "mod.rs"
                body = code_of(file)
            module.children[name] = parse(Module(name, file, module), body, folder / name)
        code = code[: found.start()] + code[end:]
    for name, path in (leaf for tree in USE.findall(code) for leaf in use_leaves(tree)):
        module.mentions.add(path)
        if name == "*":
            module.globs.append(path)
        else:
            module.imports[name] = path
    code = USE.sub(" ", code)
    module.items = set(ITEM.findall(code))
    module.mentions |= {tuple(path.split("::")) for path in MENTION.findall(code)}
    return module


def follow(
    module: Module, path: RustPath, seen: frozenset[tuple[Module, str]] = frozenset()
) -> list[Module]:
    """The modules that a path leads through, up to its owner. Empty if it is another crate's."""
    if not path:
        return [module]
    name, rest = path[0], path[1:]
    named = {"crate": module.lineage()[0], "self": module, "super": module.parent}
    if inner := named.get(name) or module.children.get(name):
        onward = follow(inner, rest, seen)
        return [inner, *onward] if onward else []
    if (module, name) in seen:
        return []
    seen |= {(module, name)}
    if name in module.imports:
        return follow(module, module.imports[name] + rest, seen)
    if name in module.items:
        return [module]
    return next(filter(None, (follow(module, glob + path, seen) for glob in module.globs)), [])


def sibling_uses(root: Module) -> dict[Module, dict[Module, str]]:
    """The siblings that each module uses, each with one place where it does."""
    uses: dict[Module, dict[Module, str]] = defaultdict(dict)
    for module in root.tree():
        for path in sorted(module.mentions):
            for target in follow(module, path):
                pairs = zip(module.lineage(), target.lineage(), strict=False)
                if fork := next(((a, b) for a, b in pairs if a is not b), None):
                    place = f"{module.file} names {'::'.join(path)}"
                    uses[fork[0]].setdefault(fork[1], place)
    return uses


def circles(root: Module) -> Iterator[str]:
    """Describes circles, leaving out one step of each from then on, until none is left."""
    uses = sibling_uses(root)
    while True:
        try:
            TopologicalSorter(uses).prepare()
            return
        except CycleError as error:
            circle: list[Module] = error.args[1][::-1]
        steps = list(zip(circle, circle[1:], strict=False))
        heading = f"{circle[0].parent}: {' -> '.join(module.name for module in circle)}"
        yield "\n  ".join([heading, *(uses[user][used] for user, used in steps)])
        del uses[circle[-2]][circle[-1]]


def main() -> None:
    crates = [Path(arg) for arg in sys.argv[1:]]
    crates = crates or sorted((Path(__file__).parent.parent / "crates").iterdir())
    found: list[str] = []
    for crate in crates:
        files = [file for name in ("lib", "main") if (file := crate / f"src/{name}.rs").exists()]
        if not files:
            sys.exit(f"{crate} has neither src/lib.rs nor src/main.rs")
        for file in files:
            found += circles(parse(Module(crate.name, file, None), code_of(file), file.parent))
    print(*found, f"{len(found)} import circles in {len(crates)} crates", sep="\n")
    sys.exit(bool(found))


if __name__ == "__main__":
    main()
