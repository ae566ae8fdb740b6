"""Takes a constraint out of an analysis, with what was added only to serve it."""

from typing import Any

from .constraints import is_added
from .members import members
from .transforms import is_idle


def remove_constraint(analysis: Any, constraint: Any, part_obj: Any) -> None:
    """With its guide line, and with its transform, which would turn any later force on those faces."""
    links = [getattr(constraint, "Direction", None), *getattr(constraint, "RotationAxis", ())]
    guides = [link[0] for link in links if link]
    doc = analysis.Document
    doc.removeObject(constraint.Name)
    for guide in (each for each in guides if each.InList == [analysis]):
        doc.removeObject(guide.Name)
    for transform in filter(is_added, members(analysis, "ConstraintTransform")):
        if is_idle(analysis, transform, part_obj):
            doc.removeObject(transform.Name)
