"""FreeCAD's selection in the part's own names. A click on an assembly lands on one of the objects in it."""

from collections.abc import Iterator, Sequence
from typing import Any

import FreeCADGui
import Part

from ...document.parts.matching import coincide
from ...document.parts.references import ELEMENT_LISTS, global_shape, sort_of
from ...document.study.inputs import part_of
from .driver import Driver

SORTS = ("Face", "Edge", "Vertex")
_CONTAINERS = ("App::Part", "App::DocumentObjectGroup", "App::LinkGroup")


def selected_elements(*objects: Any) -> list[str]:
    """The faces, edges and vertices that are selected on these objects."""
    return [
        name
        for selection in FreeCADGui.Selection.getSelectionEx()
        if selection.Object in objects
        for name in selection.SubElementNames
        if name.startswith(SORTS)
    ]


def stands_for_part(driver: Driver) -> bool:
    """Whether the coloured features have the faces that the part has now."""
    result = driver.provider.result
    return result is not None and result.fluid is None and "part" not in driver.provider.outdated


def selected_on_part(driver: Driver) -> list[str]:
    part = part_of(driver.object)
    inside = _selected_inside(part) if _is_container(part) else ()
    return list(dict.fromkeys([*selected_elements(*_holders(driver)), *inside]))


def select(driver: Driver, names: Sequence[str]) -> None:
    """Selects just these on the part. A solid is shown by its faces."""
    part = part_of(driver.object)
    FreeCADGui.Selection.clearSelection()
    _add(part, _with_faces_for_solids(global_shape(part), names))


def select_too(driver: Driver, names: Sequence[str]) -> None:
    """On the object, and by the path, that the user has clicked."""
    holders = _holders(driver)
    for selection in FreeCADGui.Selection.getSelectionEx("", 0):
        for route in map(_route, selection.SubElementNames):
            if (selection.Object.getSubObject(route, retType=1) or selection.Object) in holders:
                FreeCADGui.Selection.addSelection(selection.Object, [route + name for name in names])
                return
    _add(part_of(driver.object), names)


def solids_with(shape: Any, names: Sequence[str]) -> list[str]:
    """The names of the solids that have any of these elements."""
    owners = [each for name in names for each in shape.ancestorsOfType(shape.getElement(name), Part.Solid)]
    numbered = enumerate(shape.Solids, 1)
    return [f"Solid{number}" for number, solid in numbered if any(map(solid.isSame, owners))]


def _holders(driver: Driver) -> list[Any]:
    """The objects that have the part's faces."""
    part = part_of(driver.object)
    source = part.getLinkedObject()
    holders = [part, source, getattr(source, "Tip", None)]  # a click on a Body lands on its last step
    return [*holders, driver.object.FeatureView] if stands_for_part(driver) else holders


def _add(part: Any, names: Sequence[str]) -> None:
    if paths := list(_paths(part, names) if _is_container(part) else names):
        top, route = next(iter(part.Parents), (part, ""))
        FreeCADGui.Selection.addSelection(top, [route + path for path in paths])


def _with_faces_for_solids(shape: Any, names: Sequence[str]) -> list[str]:
    solids = [shape.getElement(name) for name in names if sort_of(name) == "Solid"]
    own = {face.hashCode() for solid in solids for face in solid.Faces}
    faces = [f"Face{n}" for n, face in enumerate(shape.Faces if own else (), 1) if face.hashCode() in own]
    return [*faces, *(name for name in names if sort_of(name) in SORTS)]


def _selected_inside(container: Any) -> Iterator[str]:
    whole = Part.getShape(container)
    lists: dict[str, list[Any]] = {}
    for selection in FreeCADGui.Selection.getSelectionEx("", 0):
        for path in selection.SubElementNames:
            name = path.rpartition(".")[2]
            _, is_inside, route = f".{selection.Object.Name}.{_route(path)}".partition(f".{container.Name}.")
            if is_inside and route and (sort := sort_of(name)) in SORTS:
                if sort not in lists:
                    lists[sort] = getattr(whole, ELEMENT_LISTS[sort])
                element = Part.getShape(container, route).getElement(name)
                yield from [f"{sort}{index + 1}" for index in _twins(element, lists[sort])][:1]


def _paths(container: Any, names: Sequence[str]) -> Iterator[str]:
    """Such as `Arm.Face3` for the container's Face9."""
    whole = Part.getShape(container)
    members = [(route, Part.getShape(container, route)) for route in _routes(container)]
    for sort in dict.fromkeys(map(sort_of, names)):
        found = {
            f"{route}{sort}{number}": element
            for route, shape in members
            for number, element in enumerate(getattr(shape, ELEMENT_LISTS[sort]), 1)
        }
        paths, elements = list(found), list(found.values())
        for name in (name for name in names if sort_of(name) == sort):
            yield from [paths[index] for index in _twins(whole.getElement(name), elements)][:1]


def _routes(container: Any, route: str = "") -> Iterator[str]:
    """To each object in it that shows a shape of its own. A Body shows that of its last step."""
    for name in container.getSubObjects():
        child = container.getSubObject(name, retType=1)
        if child.Visibility and _is_container(child):
            yield from _routes(child, route + name)
        elif child.Visibility:
            tip = getattr(child.getLinkedObject(), "Tip", None)
            yield route + name + (f"{tip.Name}." if tip else "")


def _twins(element: Any, others: Sequence[Any]) -> list[int]:
    """The indices of those in its place. Where two solids touch, only one has the very same geometry."""
    same = [index for index, each in enumerate(others) if each.isPartner(element)]
    return [index for index in same or range(len(others)) if coincide(others[index], element)]


def _is_container(obj: Any) -> bool:
    return any(map(obj.getLinkedObject().isDerivedFrom, _CONTAINERS))


def _route(path: str) -> str:
    """`Pad.` of `Pad.;g1;SKT.Face3`: the objects on the way to an element."""
    return "".join(f"{name}." for name in path.split(".")[:-1] if not name.startswith(";"))
