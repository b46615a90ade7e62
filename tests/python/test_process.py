"""Ctrl-C, the interpreter's lock, failures, and the command that comes with the package."""

import fcntl
import os
import pty
import struct
import subprocess
import termios

import isosphere
import pytest
from conftest import COMMAND, run, run_python

# A thread presses Ctrl-C. With so long a switch interval, it can do so only when the call gives up the lock.
INTERRUPTED = """
import os, signal, sys, threading, numpy, isosphere
signal.signal(signal.SIGINT, signal.default_int_handler)
sys.setswitchinterval(1e6)
called = threading.Event()
threading.Thread(target=lambda: (called.wait(), os.kill(os.getpid(), signal.SIGINT))).start()
def watch(frame, event, argument):
    if frame.f_code.co_name in ("batch", "curve"):
        called.set()
try:
    sys.setprofile(watch)
    {call}
    print("finished")
except KeyboardInterrupt:
    print("interrupted", isosphere.solve(model="perfect", N=1).case.N)
"""


@pytest.mark.parametrize(
    "call",
    [
        "isosphere.batch(model='fermi', beta=[1e-15] * 100_000, N=2.1)",
        "isosphere.curve(model='fermi', mu=1e18, N=1, along='temperature')",
    ],
)
def test_ctrl_c_stops_a_long_call(call):
    ran = run_python(INTERRUPTED.format(call=call))
    assert ran.stdout == "interrupted 1.0\n", ran.stderr


def test_a_failed_solve_is_a_solver_error():
    with pytest.raises(isosphere.SolverError):
        isosphere.solve(compressibility="1 + y^0.35", alpha=0, beta=0.1, N=1000)


def test_a_panic_is_an_exception(monkeypatch):
    """Only a build with --profile dev can be asked to panic."""
    monkeypatch.setenv("ISOSPHERE_TEST_FAULT", "panic")
    program = "import isosphere\ntry: isosphere.solve(preset='paper')\nexcept isosphere.SolverError as e: print(e)"
    ran = run_python(program)
    assert ran.returncode == 0
    assert "has a bug" in ran.stdout


def test_the_command_has_its_version_and_its_exit_status():
    assert run("--version").stdout.split() == ["isosphere", isosphere.__version__]
    assert run("solve", "--preset=paper").returncode == 0
    assert run("solve", "--preset=none").returncode == 2


def test_the_dashboard_solves_and_quits(monkeypatch):
    monkeypatch.setenv("TERM", "xterm-256color")
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("HHHH", 24, 80, 0, 0))
    command = ["setsid", "--ctty", "--wait", COMMAND]
    with subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs) as dashboard:
        os.close(theirs)
        shown = b""
        while b"equilibria" not in shown:
            shown += os.read(ours, 1 << 16)
        os.write(ours, b"q")
        # It leaves the alternate screen.
        while b"\x1b[?1049l" not in shown:
            shown += os.read(ours, 1 << 16)
    assert dashboard.returncode == 0


@pytest.mark.parametrize(("locale", "is_ascii"), [("LANG=C", True), ("LC_CTYPE=C", True), ("LC_CTYPE=C.UTF-8", False)])
def test_the_command_keeps_to_the_locale_that_it_was_started_in(locale, is_ascii):
    words = ["env", "-i", locale, COMMAND, "solve", "--preset", "paper"]
    assert subprocess.run(words, capture_output=True, check=True).stdout.isascii() == is_ascii


def test_the_package_shows_only_its_own_names():
    assert dir(isosphere) == sorted(isosphere.__all__)
