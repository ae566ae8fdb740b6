"""Finds the modules of a package, so that a new kind of something needs no entry in a list."""

import importlib
import pkgutil
from types import ModuleType


def modules_in(package: str) -> list[ModuleType]:
    """All modules of the package with this dotted name, imported, in the order of their names."""
    found = pkgutil.iter_modules(importlib.import_module(package).__path__)
    return [importlib.import_module(f"{package}.{name}") for name in sorted(each.name for each in found)]
