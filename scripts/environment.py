"""The virtual environment that the other scripts run in. Uses the standard library alone.

It is .venv-tokid in the checkout, or the folder that TOKID_VENV names. tokid is installed into it as a user
would install it, and again whenever a source file has changed; only changed Cython modules are recompiled.
"""

from __future__ import annotations

import ast
import contextlib
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NoReturn

ROOT = Path(__file__).resolve().parents[1]
VENV = Path(os.environ.get("TOKID_VENV") or ROOT / ".venv-tokid").resolve()
PROGRAMS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")

_STATE = VENV / "tokid-state.json"
_COMPILED = (".so", ".pyd")
_BUILD_SWITCHES = ("TOKID_BOUNDS_CHECKS", "TOKID_CFLAGS")


def prepare(extras: Iterable[str]) -> None:
    """Bring the environment up to date. Extras that it already has are kept."""
    if sys.version_info < (3, 10):  # noqa: UP036 - nothing has checked the version yet
        _fail(f"Python 3.10 or later is needed, and this is {sys.version.split()[0]}")
    extras = set(extras)
    state = _read_state()
    if state == _wanted_state(state, extras):
        return
    try:
        with _lock():
            _update(extras)
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        _fail(f"cannot set up {VENV}: {error}")


def variables() -> dict[str, str]:
    """Environment variables as they are once the environment is activated."""
    path = os.pathsep.join([str(PROGRAMS), os.environ.get("PATH", os.defpath)])
    activated = {**os.environ, "VIRTUAL_ENV": str(VENV), "PATH": path}
    # Nothing is compiled ahead, so every start would be slow. Bytecode goes where it is in nobody's way.
    if activated.pop("PYTHONDONTWRITEBYTECODE", None):
        activated["PYTHONPYCACHEPREFIX"] = str(VENV / "bytecode")
    return activated


def hand_over(program: str, arguments: Sequence[str]) -> NoReturn:
    """Become one of the environment's programs, so that signals and the exit status are its own."""
    command = [str(PROGRAMS / program), *arguments]
    if os.name != "nt":
        os.execve(command[0], command, variables())
    with subprocess.Popen(command, env=variables()) as process:
        while True:
            # The console sends Ctrl-C to the program too, which decides when to end.
            with contextlib.suppress(KeyboardInterrupt):
                sys.exit(process.wait())


def _update(extras: set[str]) -> None:
    state = _read_state()
    wanted = _wanted_state(state, extras)
    if state == wanted:
        return
    if not state:
        _say(f"setting up {VENV}; this takes a few minutes, once")
        _create()
    if state.get("requirements") != wanted["requirements"]:
        _say("installing the build tools")
        _pip_install(_build_requirements())
    _say(f"building and installing tokid[{wanted['extras']}]")
    # An interrupted installation must not pass for the one before it.
    _STATE.write_text(json.dumps({**state, "place": wanted["place"], "sources": ""}), encoding="utf-8")
    _remove_copied_files()
    _pip_install(["--no-build-isolation", "--no-deps", "."])
    # Now that tokid is installed, its name stands for it. Dependencies that come as source need isolation.
    _pip_install([f"tokid[{wanted['extras']}]"])
    _STATE.write_text(json.dumps(wanted), encoding="utf-8")


def _read_state() -> dict[str, str]:
    """What was last installed; nothing if the environment is missing, was moved or has lost its Python."""
    try:
        state: dict[str, str] = json.loads(_STATE.read_text(encoding="utf-8"))
    except (OSError, ValueError):
        return {}
    return state if state.get("place") == str(VENV) and PYTHON.exists() else {}


def _wanted_state(state: dict[str, str], extras: set[str]) -> dict[str, str]:
    return {
        "place": str(VENV),
        "extras": ",".join(sorted(extras.union(state.get("extras", "").split(",")) - {""})),
        "requirements": " ".join(_build_requirements()),
        "sources": _fingerprint(),
    }


def _build_requirements() -> list[str]:
    # Python 3.10 has no TOML reader, and this one array is a Python literal too.
    found = re.search(r"^requires = (\[.*?\])$", (ROOT / "pyproject.toml").read_text("utf-8"), re.M | re.S)
    if found is None:
        _fail("pyproject.toml names no build requirements")
    return list(ast.literal_eval(found[1]))


def _fingerprint() -> str:
    files = [ROOT / "pyproject.toml", ROOT / "setup.py"]
    for folder, _, names in os.walk(ROOT / "src" / "tokid"):
        files += [Path(folder, name) for name in names if not name.endswith((".pyc", *_COMPILED))]
    facts = [os.environ.get(switch, "") for switch in _BUILD_SWITCHES]
    for file in sorted(files):
        status = file.lstat()
        facts.append(f"{file} {status.st_size} {status.st_mtime_ns}")
    return hashlib.sha256(os.fsencode("\n".join(facts))).hexdigest()


def _create() -> None:
    if VENV.exists() and any(VENV.iterdir()):
        if not _STATE.exists():
            _fail(f"{VENV} was not made by these scripts: remove it, or set TOKID_VENV to a new folder")
        shutil.rmtree(VENV)
    VENV.mkdir(parents=True, exist_ok=True)
    _STATE.write_text("{}", encoding="utf-8")
    advice = "Python cannot make a virtual environment; on Debian or Ubuntu, install python3-venv"
    _run([sys.executable, "-m", "venv", str(VENV)], advice)


def _remove_copied_files() -> None:
    """setuptools packs whatever an earlier build left, even a file that the source no longer has."""
    for path in list(ROOT.glob("build/*/lib*/**/*")):
        if path.is_file() and path.suffix not in _COMPILED:
            path.unlink()


def _pip_install(arguments: Sequence[str]) -> None:
    advice = "pip failed, as shown above. It needs a package index, and tokid needs a C compiler"
    if not Path(sysconfig.get_path("include"), "Python.h").exists():
        advice += " and Python's headers, which are missing (python3-dev on Debian or Ubuntu)"
    # Most modules of the large dependencies are never imported, so compiling them ahead is wasted.
    options = ["-qq", "--no-compile", "--disable-pip-version-check"]
    _run([str(PYTHON), "-m", "pip", "install", *options, *arguments], advice)


def _run(command: Sequence[str], advice: str) -> None:
    """Standard input and output belong to the command that the user asked for."""
    done = subprocess.run(command, cwd=ROOT, stdin=subprocess.DEVNULL, stdout=sys.stderr, check=False)
    if done.returncode:
        _fail(advice)


@contextlib.contextmanager
def _lock() -> Iterator[None]:
    """Both ends of a pipe may start at once."""
    (ROOT / "build").mkdir(exist_ok=True)
    with open(ROOT / "build" / "environment.lock", "wb") as file:
        if sys.platform == "win32":
            import errno
            import msvcrt

            while True:
                try:
                    msvcrt.locking(file.fileno(), msvcrt.LK_LOCK, 1)
                    break
                except OSError as error:
                    if error.errno != errno.EDEADLOCK:  # it gives up after ten seconds
                        raise
        else:
            import fcntl

            fcntl.flock(file, fcntl.LOCK_EX)
        yield


def _say(message: str) -> None:
    print(f"tokid: {message}", file=sys.stderr, flush=True)


def _fail(message: str) -> NoReturn:
    _say(message)
    sys.exit(2)
