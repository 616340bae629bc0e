"""The package takes a while to import, and until then the command line cannot catch a Ctrl-C. So this comes first."""

import json
import os
import signal
import sys
from contextlib import suppress
from pathlib import Path

INTERRUPTED = "Interrupted. Any earlier output is untouched."


def _is_command() -> bool:
    """Not a program that imports the package, and not a worker."""
    if "--multiprocessing-fork" in sys.orig_argv:
        return False
    if sys.argv[:1] == ["-m"]:
        return sys.orig_argv[-len(sys.argv)] in ("detentcad", "-mdetentcad")
    return any(Path(program).name in ("detentcad", "detentcad.exe") for program in sys.argv[:1])


def _leave(*_: object) -> None:
    """At once, since a library that is loading may turn a KeyboardInterrupt into another error."""
    with suppress(OSError):
        os.write(2, f"{INTERRUPTED}\n".encode())
        if "--json" in sys.argv:
            os.write(1, f"{json.dumps({'error': INTERRUPTED, 'exit_status': 130}, indent=2)}\n".encode())
    os._exit(130)


def end() -> None:
    """From here on, Ctrl-C raises KeyboardInterrupt as usual."""
    if signal.getsignal(signal.SIGINT) is _leave:
        signal.signal(signal.SIGINT, signal.default_int_handler)


if _is_command() and [word for word in sys.argv[1:] if not word.startswith("-")][:1] != ["fea"]:
    # Our arrays are small, and idle threads of numpy and scipy spin on the cores that the workers need.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
if _is_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _leave)
