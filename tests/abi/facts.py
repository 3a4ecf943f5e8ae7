"""Compares the facts of an interface with those that are frozen."""

import sys
from pathlib import Path


def conclude(language: str, frozen: Path, listed: list[str], new: list[str], faults: list[str], append: bool) -> None:
    """Fails on any fault. Facts that are `new` are faults too, unless they are to be appended to the `frozen` file."""
    if not append:
        faults = faults + [f"not listed yet (run `make abi`): {fact}" for fact in new]
    if faults:
        sys.exit("\n".join(faults))
    if new:
        frozen.write_text("".join(f"{fact}\n" for fact in listed + new))
    print(f"{language} interface: {len(listed)} frozen facts hold, {len(new)} added")
