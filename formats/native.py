"""Loops that have a twin in C. A package's twins are in its `_kernel`, which exists only if a compiler was at hand."""

import importlib
from collections.abc import Callable
from functools import cache, wraps
from types import ModuleType
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

enabled = True  # tests and benchmarks turn it off to reach the Python loops


@cache
def kernel(package: str) -> ModuleType | None:
    try:
        return importlib.import_module(f"{package}._kernel")
    except ImportError:
        return None


def twin(name: str) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Try the kernel's function of this name first.

    It gives the same result, or None for damaged input. Python then does the work, so each error is worded once.
    """

    def decorate(plain: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        fast = getattr(kernel(plain.__module__.rpartition(".")[0]), name, None)
        if fast is None:
            return plain

        @wraps(plain)
        def either(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
            result: Result | None = fast(*arguments, **options) if enabled else None
            return plain(*arguments, **options) if result is None else result

        return either

    return decorate
