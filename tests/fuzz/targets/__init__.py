"""What is fuzzed. Each module here has a `build` that gives its targets by name."""

import importlib
import pkgutil


def build():
    modules = [importlib.import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)]
    return {name: target for module in modules for name, target in module.build().items()}
