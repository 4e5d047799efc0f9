"""Runs the `tokid` command from this checkout, and first sets up whatever it needs.

python scripts/run.py tag examples/newsletter.txt
python scripts/run.py --with dask tag big.jsonl --scheduler local -o tagged
"""

from __future__ import annotations

import sys

import environment

# The small extras, so that everything but the cluster and the other frameworks just works.
EVERYDAY_EXTRAS = ["normalise", "pdf", "plot", "review"]


def main(arguments: list[str]) -> None:
    extras = list(EVERYDAY_EXTRAS)
    while arguments[:1] == ["--with"] and len(arguments) > 1:
        extras += arguments[1].split(",")
        arguments = arguments[2:]
    environment.prepare(extras)
    environment.hand_over("tokid", arguments)


if __name__ == "__main__":
    main(sys.argv[1:])
