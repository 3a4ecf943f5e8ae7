"""Starts the `hss` command without the package `hss`.

That package imports NumPy and SciPy. The command needs neither, and under a limit on memory they fail or hang.
"""

import signal
import sys
from importlib.machinery import PathFinder
from importlib.util import find_spec, module_from_spec
from types import ModuleType


def _native() -> ModuleType:
    name = "hss._native"
    if name in sys.modules:
        return sys.modules[name]
    package = find_spec("hss")
    spec = package and PathFinder.find_spec(name, package.submodule_search_locations)
    if not spec or not spec.loader:
        raise ImportError(f"{name} is not installed")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def main() -> int:
    # The command never returns to the interpreter, whose handler would only note a Ctrl-C.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        return int(_native().command(["hss", *sys.argv[1:]]))
    except (ImportError, MemoryError) as failure:
        print(f"error: cannot start: {str(failure) or 'out of memory'}", file=sys.stderr)
        return 3
