"""The isosphere command, dashboard included."""

import os
import signal
import sys
from pathlib import Path

from . import _core


def _restore_locale() -> None:
    """Python turns the C locale into one of UTF-8 as it starts (PEP 538), but the terminal stays as it was."""
    try:
        entries = Path("/proc/self/environ").read_bytes().split(b"\0")
    except OSError:
        return
    if os.environ.get("LC_CTYPE") in ("C.UTF-8", "C.utf8", "UTF-8"):
        first = (entry.partition(b"=")[2] for entry in entries if entry.startswith(b"LC_CTYPE="))
        os.environ["LC_CTYPE"] = os.fsdecode(next(first, b""))


def main() -> None:
    _restore_locale()
    # Python's own handler would only note Ctrl-C, and the command would run on.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_core.run(["isosphere", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
