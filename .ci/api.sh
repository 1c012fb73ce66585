#!/usr/bin/env bash
# Holds the public API to the release: its examples and integration tests, which see only what is
# public, must still compile against today's crates.
set -euo pipefail
cd "$(dirname "$0")/.."
release=d95c4d3
CARGO_TARGET_DIR=$(realpath -m "${CARGO_TARGET_DIR:-target}")
export CARGO_TARGET_DIR

has_release() { git cat-file -e "$release^{commit}" 2> /dev/null; }
if ! has_release; then
  echo "skipped: this copy has no history back to $release; git fetch --unshallow brings it"
  exit 0
fi

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Today's workspace, with the release's tests and examples in place of its own.
cp -R Cargo.toml Cargo.lock README.md crates data "$scratch"
rm -rf "$scratch"/crates/*/tests
git archive "$release" examples 'crates/*/tests/*' | tar -x -m -C "$scratch"

# The dependencies are shared with the real workspace. Ours must not be: cargo would file the copies
# under the same keys, and judge them by their dates alone. A profile of their own sets them apart.
cd "$scratch"
cat >> Cargo.toml << 'TOML'

[profile.dev.package]
TOML
for manifest in crates/*/Cargo.toml data/Cargo.toml examples/Cargo.toml; do
  name=$(sed -n 's/^name = "\(.*\)"/\1/p;T;q' "$manifest")
  echo "$name = { opt-level = 0, incremental = false, codegen-units = 1 }" >> Cargo.toml
done

# `--test '*'` leaves out the unit tests, which are today's.
if ! cargo check --quiet --workspace --keep-going --examples --test '*'; then
  echo "api.sh: a program that was written against $release no longer compiles." >&2
  exit 1
fi
echo "The examples and tests of $release compile against today's crates"
