"""What `help` and tracebacks show of the public names."""

import inspect
from typing import Any


def present(public: Any, package: str) -> None:
    """Shows a class or a function under the name that a user writes, and its signatures without their types.

    Python spells out each alias, so that a single `ArrayLike` would fill three lines. Type checkers read the source,
    and `typing.get_type_hints` still works.
    """
    public.__module__ = package
    for member in vars(public).values() if inspect.isclass(public) else [public]:
        function: Any = getattr(member, "__func__", member)
        if inspect.isfunction(function):
            signature = inspect.signature(function)
            parameters = [own.replace(annotation=own.empty) for own in signature.parameters.values()]
            vars(function)["__signature__"] = inspect.Signature(parameters)
