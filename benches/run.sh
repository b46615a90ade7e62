#!/usr/bin/env bash
# Installs the peers from PyPI and the first release from git under target/, builds the release binary, and measures
# everything in one run.
set -euo pipefail
cd "$(dirname "$0")/.."
python3 -m venv target/peers
# The versions are fixed so that the figures can be repeated. Not every release of heyoka has a wheel.
target/peers/bin/pip install --quiet --disable-pip-version-check --only-binary :all: \
    numpy==2.4.6 scipy==1.17.1 heyoka==7.13.2
target/peers/bin/pip install --quiet --disable-pip-version-check --force-reinstall --no-deps .
cargo build --release --locked
mkdir -p target/first
git archive 2e6b430 | tar -x -C target/first
cp -p benches/solve.rs benches/timing.rs target/first/benches/
(cd target/first && cargo build --release --locked && cargo bench --locked --no-run --bench solve)
cargo bench --locked --no-run
export OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1
target/peers/bin/python -B benches/report.py
target/peers/bin/python -B benches/python.py
