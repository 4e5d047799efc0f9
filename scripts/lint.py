"""Runs the formatter's check, both linters and the type checker: python scripts/lint.py"""

import subprocess
import sys

import environment


def main() -> None:
    # mypy reads the types of the optional dependencies, which the test extra brings.
    environment.prepare(["lint", "test"])
    cython_files = [str(path) for path in sorted(environment.ROOT.glob("src/**/*.p[xy][dx]"))]
    checks = [
        ("ruff check", []),
        ("ruff format --check", []),
        ("cython-lint", cython_files),
        ("mypy", []),
    ]
    failed = []
    for check, files in checks:
        print(check, flush=True)
        program, *options = check.split()
        command = [str(environment.PROGRAMS / program), *options, *files]
        if subprocess.run(command, cwd=environment.ROOT, env=environment.variables(), check=False).returncode:
            failed.append(check)
    if failed:
        sys.exit(f"failed: {', '.join(failed)}")


if __name__ == "__main__":
    main()
