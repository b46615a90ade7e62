"""The isosphere command, dashboard included."""

import signal
import sys

from . import _core


def main() -> None:
    # Python's own handler would only note Ctrl-C, and the command would run on.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_core.run(["isosphere", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
