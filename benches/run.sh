#!/usr/bin/env bash
# Installs the peers from PyPI under target/, builds the release binary, and measures everything in one run.
set -euo pipefail
cd "$(dirname "$0")/.."
python3 -m venv target/peers
target/peers/bin/pip install --quiet --disable-pip-version-check numpy scipy heyoka
cargo build --release --locked
cargo bench --locked --no-run
OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 target/peers/bin/python -B benches/report.py
