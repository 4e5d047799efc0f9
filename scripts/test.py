"""Runs the tests against an installed copy of this checkout, and first sets up whatever they need.

python scripts/test.py [pytest's arguments, with paths from the repository's root]
"""

import os
import sys

import environment

if __name__ == "__main__":
    environment.prepare(["test"])
    os.chdir(environment.ROOT)
    environment.hand_over("pytest", sys.argv[1:])
