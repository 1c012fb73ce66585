#!/usr/bin/env bash
# Builds the wheel, installs it beside the tools, and tests it there.
# Run from the top of a checkout, with a scratch folder as the argument.
set -euo pipefail
scratch=$1

# Plain cargo commands must need no Python.
cargo tree --locked --edges all > "$scratch/tree.txt"
if grep pyo3 "$scratch/tree.txt"; then exit 1; fi

# The dev profile shares its build with the tests.
maturin build --quiet --profile dev --manifest-path crates/uc-py/Cargo.toml --out "$scratch/wheels"
pip install --quiet --disable-pip-version-check "$scratch"/wheels/unitcommit-*-abi3-*.whl
(
  cd "$scratch"
  uc solve ieee24 --gap 0.02 --format json | grep '"status": "optimal"'
  printf '[mypy]\nignore_errors = True\n' > stubtest.ini
  python -m mypy.stubtest --mypy-config-file stubtest.ini unitcommit._native
)
pytest --quiet -p no:cacheprovider --numprocesses 2 --dist loadfile crates/uc-py
