"""Defeature: which features of a part matter to its simulation, and by how much."""

import importlib

__version__ = "0.2.0"

# Each public name, and its module. They load on first use, since the engine must not import FreeCAD.
_HOMES = {
    "Study": "document.study.api",
    "batch": "launch.batch",
    "Outcome": "launch.order",
    "result_json": "model.codec",
    **dict.fromkeys(
        ("Result", "Feature", "Bounds", "Mode", "Shift", "Iteration", "Progress", "CalculixCheck"),
        "model.result",
    ),
    **dict.fromkeys(("Answer", "Reaction"), "model.answers"),
    **dict.fromkeys(("DefeatureError", "InputError", "ComputationError", "Cancelled"), "model.errors"),
}
__all__ = list(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    if _HOMES[name].startswith("document."):
        importlib.import_module(".launch.freecad", __name__).load_freecad()
    return getattr(importlib.import_module(f".{_HOMES[name]}", __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
