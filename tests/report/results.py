"""Results with round figures, to put into words and tables."""

from DefeatureWorkbench.model.result import Bounds, Feature, Result

MARKUP = "<b>=1+1"


def feature(number, error=None, **fields):
    fields = {"label": f"Hole {number}", "faces": (f"Face{number}",), "kind": "hole"} | fields
    if error is not None:
        fields = {"estimate": 3 * error, "error": Bounds(error, 0.9 * error, 1.1 * error)} | fields
    return Feature(
        number, sign="negative", centre=(-1.5, 2, 3), negative_volume=10, positive_volume=0, **fields
    )


def result(*features, error=0.5, **fields):
    """With an energy norm of 10, an error of 0.5 is 5 %."""
    solved = {
        "physics": "elasticity",
        "criterion": "sharp",
        "energy_norm": 10.0,
        "estimate": 3 * error,
        "error": Bounds(error, 0.9 * error, 1.1 * error),
    }
    return Result("estimate", "part.step", 1000, 1020, features, **solved | fields)


def listing(*features):
    return Result("features", "part.step", 1000, 1020, features)
