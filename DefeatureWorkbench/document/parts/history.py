"""Reads a part with the steps that made it. Only stored shapes are used: nothing is recomputed."""

from dataclasses import dataclass, replace
from itertools import takewhile
from typing import Any

import FreeCAD
import Part

from ...model import part as model
from ...model.errors import InputError
from .references import container_placement, global_shape
from .solids import check_members, solids_of

_KINDS: dict[str, model.Kind] = {
    "PartDesign::Hole": "hole",
    "PartDesign::SubtractiveCylinder": "hole",
    "PartDesign::SubtractiveCone": "hole",
    "PartDesign::Fillet": "round",
    "Part::Fillet": "round",
    "PartDesign::Chamfer": "chamfer",
    "Part::Chamfer": "chamfer",
}
_REMOVING = ("PartDesign::Pocket", "PartDesign::Groove", "PartDesign::Subtractive", "Part::Cut")
_ADDING = (
    "PartDesign::Pad",
    "PartDesign::Revolution",
    "PartDesign::Additive",
    "Part::Fuse",
    "Part::MultiFuse",
)
_BOOLEANS: dict[str, model.Kind] = {"Cut": "pocket", "Fuse": "boss"}


@dataclass(frozen=True)
class _PlacedStep:
    """The document object of one modelling step, and where its shape lies."""

    obj: Any
    frame: Any  # the placement that takes the object's shape to where the user sees it


def read_part(obj: Any) -> model.Part:
    shape = global_shape(obj)
    if shape.isNull() or not shape.countElement("Face"):
        raise InputError(f"'{obj.Label}' has no solid and no face. Recompute it, or choose another object.")
    text = _text(shape)
    check_members(obj)
    count = shape.countElement("Solid")
    whole = model.Part(obj.Label, text, solid_labels=solids_of(obj).labels)
    history = _history(obj) if count else []
    if count > 1:  # a step that makes, splits or drops a solid is no feature, and has other solids before it
        history = list(takewhile(lambda placed: _count_solids(placed.obj) == count, history[::-1]))[::-1]
    if len(history) < 2:
        return whole
    # An original goes by the name of its pattern, so that all the copies are counted together.
    patterns = {original: placed.obj for placed in history for original in _originals(placed.obj)}
    steps = [
        model.Step(_label(patterns.get(placed.obj, placed.obj)), _kind(placed.obj), text)
        for placed in history
    ]
    earlier = (
        replace(step, shape=_text(_shape_after(placed)))
        for step, placed in zip(steps, history[:-1], strict=False)
    )
    return replace(whole, steps=(*earlier, steps[-1]))


def _history(obj: Any) -> list[_PlacedStep]:
    """From the first step to the last, along the main body."""
    found: list[_PlacedStep] = []
    frame = container_placement(obj)
    seen = set()
    while obj is not None and obj not in seen:
        seen.add(obj)
        linked = obj.getLinkedObject(False)
        if linked is not None and linked != obj:
            if getattr(obj, "ElementCount", 0) or obj.ScaleVector != FreeCAD.Vector(1, 1, 1):
                return [_PlacedStep(obj, frame), *found]
            frame = frame.multiply(obj.Placement)
            if not obj.LinkTransform:
                frame = frame.multiply(linked.Placement.inverse())
            obj = linked
        elif obj.isDerivedFrom("PartDesign::Body"):
            frame, obj = frame.multiply(obj.Placement), obj.Tip
        else:
            if not getattr(obj, "Suppressed", False) and _size(obj):
                found.insert(0, _PlacedStep(obj, frame))
            if not obj.isDerivedFrom("PartDesign::Feature"):
                frame = frame.multiply(getattr(obj, "Placement", FreeCAD.Placement()))
            obj = _previous(obj)
    return found


def _previous(obj: Any) -> Any:
    """The object whose shape this one changes, if any."""
    if obj.isDerivedFrom("PartDesign::Feature"):
        return obj.BaseFeature or _previous_without_body(obj)
    for name in ("Base", "Source"):  # Cut, Fillet, Chamfer, Refine and their like in add-ons
        base = getattr(obj, name, None)
        if not _operands(obj) and isinstance(base, FreeCAD.DocumentObject) and Part.getShape(base).Solids:
            return base
    return max(_operands(obj), key=_size, default=None)


def _previous_without_body(obj: Any) -> Any:
    """Files from before FreeCAD 0.17 have no Body. A step builds on what its sketch is attached to."""
    if obj.getParentGeoFeatureGroup() is not None:
        return None
    if originals := _originals(obj):
        return originals[0]
    if obj.isDerivedFrom("PartDesign::DressUp"):
        return obj.Base and obj.Base[0]
    support = getattr(_profile(obj), "AttachmentSupport", None)
    return support[0][0] if support else None


def _operands(obj: Any) -> list[Any]:
    if obj.isDerivedFrom("Part::MultiFuse"):
        return list(obj.Shapes)
    if obj.isDerivedFrom("Part::Fuse"):
        return [each for each in (obj.Base, obj.Tool) if each is not None]
    return []


def _tools(obj: Any) -> list[Any]:
    """What a Part boolean adds to the main body, or cuts from it."""
    if obj.isDerivedFrom("Part::Cut"):
        return [obj.Tool] if obj.Tool else []
    return sorted(_operands(obj), key=_size, reverse=True)[1:]


def _originals(obj: Any) -> list[Any]:
    return list(obj.Originals) if obj.isDerivedFrom("PartDesign::Transformed") else []


def _profile(obj: Any) -> Any:
    profile = obj.Base if obj.isDerivedFrom("Part::Extrusion") else getattr(obj, "Profile", None)
    return profile[0] if isinstance(profile, tuple) else profile


def _label(obj: Any) -> str:
    """A boolean that the user has not named goes by its tool, which says more than `Cut003`."""
    tools = _tools(obj)
    return str(tools[0].Label if len(tools) == 1 and obj.Label == obj.Name else obj.Label)


def _kind(obj: Any) -> model.Kind:
    if originals := _originals(obj):
        kinds = {_kind(original) for original in originals}
        return kinds.pop() if len(kinds) == 1 else "other"
    if any(hasattr(_profile(each), "FontFile") for each in (obj, *_tools(obj))):
        return "text"
    if obj.isDerivedFrom("PartDesign::Boolean"):
        return _BOOLEANS.get(obj.Type, "other")
    if obj.TypeId in _KINDS:
        return _KINDS[obj.TypeId]
    return (
        "pocket"
        if obj.TypeId.startswith(_REMOVING)
        else "boss"
        if obj.TypeId.startswith(_ADDING)
        else "other"
    )


def _size(obj: Any) -> float:
    """The diagonal of its shape's box, or 0 if it has no face."""
    shape = Part.getShape(obj)
    return 0.0 if shape.isNull() or not shape.countElement("Face") else float(shape.BoundBox.DiagonalLength)


def _count_solids(obj: Any) -> int:
    return int(Part.getShape(obj).countElement("Solid"))


def _shape_after(placed: _PlacedStep) -> Any:
    shape = Part.getShape(placed.obj)
    shape.Placement = placed.frame.multiply(shape.Placement)
    return shape


def _text(shape: Any) -> str:
    return str(shape.exportBrepToString())
