"""Writes what the window does to the Python console and to the macro, as calls of the API."""

import sys
from collections.abc import Callable
from functools import partial
from typing import Any, Self

import FreeCADGui

_API = "DefeatureWorkbench"


def record_create(part: Any, **keywords: Any) -> None:
    _record(f"{_API}.Study.create({_arguments((part,), keywords)})")


def recorder(study: Any, method: str, *arguments: Any, **keywords: Any) -> Callable[[], None]:
    """What records this call once it has worked. A refused or cancelled one would spoil the replay."""
    return partial(_record, f"{_API}.Study({_literal(study)}).{method}({_arguments(arguments, keywords)})")


def _arguments(arguments: tuple[Any, ...], keywords: dict[str, Any]) -> str:
    named = (f"{name}={_literal(value)}" for name, value in keywords.items())
    return ", ".join((*map(_literal, arguments), *named))


def _literal(value: Any) -> str:
    """Whatever a label or a path holds, it stays a string."""
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_literal, value))}]"
    if hasattr(value, "TypeId"):
        return f"App.getDocument({value.Document.Name!a}).getObject({value.Name!a})"
    return ascii(value)


class _Idle:
    """Takes any chain of calls, and does nothing."""

    def __getattr__(self, _name: str) -> Self:
        return self

    def __call__(self, *_arguments: Any, **_keywords: Any) -> Self:
        return self


def _record(line: str) -> None:
    """FreeCAD 1.0 records a line only by running it. The window does the work itself, without blocking."""
    FreeCADGui.doCommand(f"import {_API}")  # each time, since a recording may start at any time
    console = vars(sys.modules["__main__"])
    console[_API] = _Idle()
    try:
        FreeCADGui.doCommand(line)
    finally:
        console[_API] = sys.modules[_API]
