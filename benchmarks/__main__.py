"""Runs the benchmarks in turn, each in a process of its own: python -m benchmarks [NAME...] [--skip NAME]"""

from __future__ import annotations

import argparse
import os
import platform
import subprocess
import sys
from pathlib import Path

FOLDER = Path(__file__).resolve().parent


def benchmark_names() -> list[str]:
    """The modules that can be run; the others are their peers and helpers."""
    modules = sorted(FOLDER.glob("[!_]*.py"))
    return [path.stem for path in modules if 'if __name__ == "__main__":' in path.read_text(encoding="utf-8")]


def main() -> None:
    known = benchmark_names()
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description="Run the benchmarks in turn.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"default: all of {', '.join(known)}")
    parser.add_argument("--skip", action="append", default=[], metavar="NAME", help="can be repeated")
    options = parser.parse_args()
    if unknown := sorted({*options.names, *options.skip} - set(known)):
        parser.error(f"there is no benchmark {unknown[0]}; choose from {', '.join(known)}")

    print(f"Python {platform.python_version()} on {platform.platform()}, {os.cpu_count()} cores")
    failed = []
    for name in options.names or known:
        if name not in options.skip:
            print(f"\n## {name}", flush=True)
            command = [sys.executable, "-m", f"benchmarks.{name}"]
            if subprocess.run(command, cwd=FOLDER.parent, check=False).returncode:
                failed.append(name)
    if failed:
        sys.exit(f"failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
