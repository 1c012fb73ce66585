"""Fails if any dependency can be used only under a licence that is not permissive."""

import json
import re
import subprocess
import sys

PERMISSIVE = {
    *("0BSD", "Apache-2.0", "BSD-2-Clause", "BSD-3-Clause", "BSL-1.0", "CC0-1.0", "ISC"),
    *("MIT", "MIT-0", "Unicode-3.0", "Unlicense", "Zlib"),
}


def is_permissive(expression: str) -> bool:
    """Whether each part joined by AND offers a permissive choice."""
    parts = expression.split(" AND ")
    return all(PERMISSIVE & set(re.findall(r"[\w.+-]+", part)) for part in parts)


def main() -> None:
    command = ["cargo", "metadata", "--locked", "--format-version", "1"]
    packages = json.loads(subprocess.check_output(command))["packages"]
    refused = [p for p in packages if not is_permissive(p["license"] or "")]
    for package in refused:
        print(f"{package['name']}: {package['license']}")
    print(f"{len(packages) - len(refused)} of {len(packages)} packages are permissively licensed")
    sys.exit(bool(refused))


if __name__ == "__main__":
    main()
