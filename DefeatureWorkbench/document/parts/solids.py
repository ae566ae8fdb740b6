"""Parts of several solids: what a Part container holds, and what the user calls each solid."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import FreeCAD
import Part

from ...model.errors import InputError
from ...model.solids import SolidNames
from ...model.spelling import quote
from ..study_object import belongs_to_study
from .matching import is_twin
from .references import container_placement, global_shape

_LABELS = "SolidLabels"  # a property of the object that holds a STEP file's shape
_CONSUMERS = ("Part::Boolean", "Part::MultiFuse", "Part::MultiCommon", "Part::FilletBase", "Part::Compound")
_SAME = 1e-6  # of a solid's volume, and of its size

Named = tuple[str, Any]  # a label, and a solid where the user sees it


def solids_of(obj: Any) -> SolidNames:
    """Each has the label of the object that it comes from unchanged, if there is one."""
    shape = global_shape(obj)
    count = 0 if shape.isNull() else shape.countElement("Solid")
    if count < 2:
        return SolidNames(count)
    labels = getattr(obj, _LABELS, ())
    if len(labels) != count:
        labels = _matched(_named_within(obj, shape), shape.Solids)
    return SolidNames(count, tuple(labels) if len(set(labels)) > 1 else ())


def labels_from(objects: Iterable[Any], solids: Sequence[Any]) -> list[str]:
    """For each solid, the label of the one among these objects, or within them, that has it. Else none."""
    return _matched((each for obj in objects for each in _named(obj, container_placement(obj))), solids)


def store_labels(obj: Any, labels: Sequence[str]) -> None:
    obj.addProperty("App::PropertyStringList", _LABELS, hidden=True)
    setattr(obj, _LABELS, list(labels))
    obj.purgeTouched()


def assembly_of(obj: Any) -> Any:
    """The outermost Part container around the object, if that shows several parts. Else the object."""
    top = obj
    while (container := top.getParentGeoFeatureGroup()) is not None:
        top = container
    shown = [each for each, is_shown in _members(top) if is_shown and not _consumer(each)]
    return top if len(shown) > 1 else obj


def hidden_members(obj: Any) -> list[Any]:
    """The finished solids that FreeCAD leaves out of a Part container's shape, since they are hidden."""
    return [
        each
        for each, is_shown in _members(obj)
        if not is_shown and not any(_has_solids(user) for user in each.InList if not _is_container(user))
    ]


def check_members(obj: Any) -> None:
    """Refuses a Part container whose shape has more than its parts, as when a cut's tool is shown."""
    for member in (each for each, is_shown in _members(obj) if is_shown):
        if user := _consumer(member):
            raise InputError(
                f"{quote(obj.Label)} shows {quote(member.Label)} as well as {quote(user.Label)}, which is "
                f"made from it. Hide {quote(member.Label)}, or study {quote(user.Label)} alone."
            )
        if belongs_to_study(member):
            raise InputError(f"{quote(obj.Label)} holds {quote(member.Label)}. Move that out of it.")


def _members(obj: Any, is_shown: bool = True) -> Iterator[tuple[Any, bool]]:
    """The objects with solids in a container and in those within it, and whether each is shown."""
    for name in obj.getSubObjects() if _is_container(obj) else ():
        child = obj.getSubObject(name, retType=1)
        if _is_container(child):
            yield from _members(child, is_shown and child.Visibility)
        elif _has_solids(child):
            yield child, is_shown and child.Visibility


def _is_container(obj: Any) -> bool:
    return bool(obj.isDerivedFrom("App::Part") or obj.TypeId == "App::DocumentObjectGroup")


def _has_solids(obj: Any) -> bool:
    if not (
        _is_container(obj) or any(map(obj.isDerivedFrom, ("Part::Feature", "App::Link", "App::LinkGroup")))
    ):
        return False
    shape = Part.getShape(obj)
    return not shape.isNull() and shape.countElement("Solid") > 0


def _consumer(obj: Any) -> Any:
    """A shown object that takes this one's place, if any."""
    users = (user for user in obj.InList if any(map(user.isDerivedFrom, _CONSUMERS)))
    return next((user for user in users if user.Visibility or _consumer(user)), None)


def _named(obj: Any, frame: Any) -> Iterator[Named]:
    """The solids of an object that lies in this frame. Those of the objects within it come first."""
    if not _has_solids(obj):
        return
    shape = Part.getShape(obj)
    shape.Placement = frame.multiply(shape.Placement)
    if len(shape.Solids) > 1:
        yield from _named_within(obj, shape)
    yield from ((obj.Label, solid) for solid in shape.Solids)


def _named_within(obj: Any, shape: Any) -> Iterator[Named]:
    source = obj.getLinkedObject(True)
    if _is_container(source):
        children = [source.getSubObject(name, retType=1) for name in source.getSubObjects()]
        children = [each for each in children if each.Visibility]
    else:  # the steps of a Body are no names for its solids
        children = [] if source.isDerivedFrom("PartDesign::Body") else list(dict.fromkeys(source.OutList))
    for child in children:
        yield from _named(child, FreeCAD.Placement(shape.Placement))


def _matched(named: Iterable[Named], solids: Sequence[Any]) -> list[str]:
    """By volume and place, which a boolean keeps for a solid that only touches the others."""
    named = list(named)
    twins = [next((label for label, each in named if is_twin(each, solid)), None) for solid in solids]
    if None not in twins:  # as in a container, which is then spared the integrals
        return list(map(str, twins))
    known = [(label, solid.Volume, solid.CenterOfMass) for label, solid in named]
    labels = []
    for solid in solids:
        volume, centre, reach = solid.Volume, solid.CenterOfMass, _SAME * solid.BoundBox.DiagonalLength
        fitting = (
            label
            for label, its_volume, its_centre in known
            if abs(its_volume - volume) <= _SAME * abs(volume) and (its_centre - centre).Length <= reach
        )
        labels.append(next(fitting, ""))
    return labels
