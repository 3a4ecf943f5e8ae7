"""The `hss` command, as `python -m hss`."""

import sys

from _hss_command import main

if __name__ == "__main__":
    sys.exit(main())
