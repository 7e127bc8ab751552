#!/usr/bin/env python
"""The `wearwise` command, from a checkout. It also runs Django's commands."""

import sys

from portal.cli import main

if __name__ == "__main__":
    sys.exit(main())
