"""The tests are of the installed package, and of the command that came with it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

COMMAND = Path(sys.executable).with_name("isosphere")
ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture(autouse=True)
def own_folder(tmp_path, monkeypatch):
    """No test sees the checkout, or the settings of whoever runs it."""
    monkeypatch.chdir(tmp_path)
    for name in ("HOME", "XDG_CONFIG_HOME", "XDG_STATE_HOME", "XDG_DATA_HOME"):
        monkeypatch.setenv(name, str(tmp_path))


def flags(inputs):
    names = {"N": "gravitational-number"}
    flag = {name: "--" + names.get(name, name.rstrip("_").replace("_", "-")) for name in inputs}
    return [flag[name] if value is True else f"{flag[name]}={value}" for name, value in inputs.items()]


def run(*words):
    return subprocess.run([COMMAND, *words], capture_output=True, text=True, check=False)


def run_python(program):
    return subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=False)


def without_times(value):
    if isinstance(value, dict):
        return {name: without_times(each) for name, each in value.items() if name != "seconds"}
    return [without_times(each) for each in value] if isinstance(value, list) else value


def json_of_command(command, inputs, *files):
    si = ["--si"] if "temperature" in inputs else []
    ran = run(command, *files, *flags(inputs), *si, "--format=json")
    assert ran.stdout, ran.stderr
    return without_times(json.loads(ran.stdout))
