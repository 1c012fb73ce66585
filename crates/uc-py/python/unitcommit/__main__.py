"""The `uc` command."""

import signal
import sys

from . import _native


def main() -> None:
    """Runs the command, and exits with its status."""
    # The command handles Ctrl-C itself. Python's handler would raise once it had returned.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.command(["uc", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
