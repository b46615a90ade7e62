#!/usr/bin/env bash
# With no argument: installs the peers from PyPI under target/, and prints the tables of docs/performance.md.
# With a commit: builds that commit under target/ too, and prints how much faster the present code is.
set -euo pipefail
cd "$(dirname "$0")/.."
python3 -m venv target/peers
# The versions are fixed so that the figures can be repeated. Not every release of heyoka has a wheel.
target/peers/bin/pip install --quiet --disable-pip-version-check --only-binary :all: \
    numpy==2.4.6 scipy==1.17.1 heyoka==7.13.2
cargo build --release --locked
cargo bench --locked --no-run --bench '*'
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1

if [[ $# -eq 0 ]]; then
    target/peers/bin/pip install --quiet --disable-pip-version-check --force-reinstall --no-deps .
    target/peers/bin/python -B benches/report.py
    target/peers/bin/python -B benches/fits.py
    target/peers/bin/python -B benches/python.py
    exit
fi

earlier=target/earlier/$(git rev-parse --short "$1")
mkdir -p "$earlier"
git archive "$1" | tar -x -C "$earlier"
# Both sides are timed by the present benchmarks.
cp -p benches/{solve,timing,waits}.rs "$earlier/benches/"
grep -q '"waits"' "$earlier/Cargo.toml" || printf '[[bench]]\nname = "waits"\nharness = false\n' >>"$earlier/Cargo.toml"
(cd "$earlier" && cargo build --release --locked && cargo bench --locked --no-run --bench solve --bench waits)
target/peers/bin/python -B benches/earlier.py "$earlier"
