"""`python -m inhabit` runs the command."""

import os
import subprocess
import sys

from . import find_inhabit_bin


def main() -> int:
    try:
        command = [str(find_inhabit_bin()), *sys.argv[1:]]
        if os.name == "nt":
            # There, exec would return to the caller before the command ends.
            return subprocess.call(command)
        os.execv(command[0], command)
    except OSError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2


if __name__ == "__main__":
    sys.exit(main())
