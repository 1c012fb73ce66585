#!/usr/bin/env bash
# Installs uc from its packages, and builds the README's library example against it from git.
# Run from the top of a checkout, with an empty scratch folder as the argument.
set -euo pipefail
root=$PWD
scratch=$1
# These crates are built afresh each time, which is far quicker without optimisation.
own=(mbqp uc-data uc-io uc-model uc-report uc-solve uc-cli)
quick=()
for crate in "${own[@]}"; do quick+=(--config "profile.dev.package.$crate.opt-level=0"); done

rm -f "$CARGO_TARGET_DIR"/package/*.crate
# The install below builds the packages, so they need no build of their own.
cargo package --quiet --no-verify --locked --workspace --exclude uc-py --allow-dirty
mkdir "$scratch/packages"
patches=()
for package in "$CARGO_TARGET_DIR"/package/*.crate; do
  tar -xzmf "$package" -C "$scratch/packages"
  folder=$(basename "$package" .crate)
  case ${folder%-*} in
    uc-cli | uc-examples) ;;
    *) patches+=(--config "patch.crates-io.${folder%-*}.path='$scratch/packages/$folder'") ;;
  esac
done
cargo install --quiet --debug "${quick[@]}" --path "$scratch"/packages/uc-cli-* --root "$scratch/packaged" "${patches[@]}"
(cd "$scratch" && packaged/bin/uc solve ieee24 --gap 0.02 --format json | grep '"status": "optimal"')

# Cargo would take a crate that was built from an earlier commit's clone for this one's.
cargo clean --quiet "${own[@]/#/--package=}"
cargo new --quiet --vcs none "$scratch/library-user"
cd "$scratch/library-user"
cp "$root/Cargo.lock" .
echo "uc-solve = { git = \"file://$root\" }" >> Cargo.toml
sed -n '/^```rust$/,/^```$/{/^```/!p}' "$root/README.md" > src/main.rs
cargo run --quiet "${quick[@]}" | grep 'optimal: 3600'
