#!/usr/bin/env bash
# Installs the peers from PyPI and the first release from git under target/, builds the release binary, and measures
# everything in one run.
set -euo pipefail
cd "$(dirname "$0")/.."
python3 -m venv target/peers
target/peers/bin/pip install --quiet --disable-pip-version-check numpy scipy heyoka
cargo build --release --locked
mkdir -p target/first
git archive 2e6b430 | tar -x -C target/first
cp -p benches/solve.rs benches/timing.rs target/first/benches/
(cd target/first && cargo build --release --locked && cargo bench --locked --no-run --bench solve)
cargo bench --locked --no-run
OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 target/peers/bin/python -B benches/report.py
