"""Results with round figures, to put into words and tables."""

from DefeatureWorkbench.model.answers import Answer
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


def answer(value, spread=0.02, unit="", **fields):
    size = spread * abs(value - fields.get("level", 0))
    return Answer(value, value - size, value + size, 0.9 * value, unit, **fields)


def stressed(stress, *features, spread=0.02, strength=235.0, place=None, **fields):
    """A steel part whose stress peaks at its first feature, unless `place` says where."""
    place = {"at": (1.0, 2.0, 3.0), "case": "Bend"} | (place or {"feature": 1, "face": "Face1"})
    peak = answer(stress, spread, "MPa", **place)
    answers = {
        "displacement": answer(0.6123, 0.009, "mm", at=(40.0, 0.0, 5.0), face="Face6", case="Bend"),
        "stress": peak,
    }
    if strength:
        figures = (strength / each for each in (peak.value, peak.upper, peak.lower, peak.simplified))
        answers["safety_factor"] = Answer(*figures, "", **place)
    return result(*features or [feature(1, 0.5)], answers=answers, **fields)
