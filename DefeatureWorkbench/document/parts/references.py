"""Which faces, edges, vertices or solids of the part a member of an FEM analysis means."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import FreeCAD
import Part

from ...model.errors import InputError
from .matching import COVERED, coincide, face_alike, shares_within, size_of

_ELEMENT = re.compile(r"(Solid|Face|Edge|Vertex)([1-9][0-9]*)")
ELEMENT_LISTS = {"Solid": "Solids", "Face": "Faces", "Edge": "Edges", "Vertex": "Vertexes"}
_NEARLY_WHOLE = 0.9  # of a solid: an earlier stage of it lacks some features
_NEARLY_NONE = 0.01


def container_placement(obj: Any) -> Any:
    """What the Bodies and Parts around an object add to its own placement."""
    container = obj.getParentGeoFeatureGroup()
    if container is None:
        return FreeCAD.Placement()
    return container_placement(container).multiply(container.Placement)


def global_shape(obj: Any) -> Any:
    shape = Part.getShape(obj)
    shape.Placement = container_placement(obj).multiply(shape.Placement)
    return shape


def referenced(constraint: Any) -> Iterator[tuple[Any, str]]:
    """Each object that the constraint refers to, with the name of the element on it."""
    for holder, paths in constraint.References:
        for path in paths:
            # A pick through a container reads `Body.Pad.Face3`.
            route, dot, element = path.rpartition(".")
            yield (dot and holder.getSubObject(route + dot, retType=1)) or holder, element


def owner(obj: Any) -> Any:
    """The Body of a PartDesign step; any other object stands for itself."""
    container = obj.getParentGeoFeatureGroup()
    return container if container is not None and container.isDerivedFrom("PartDesign::Body") else obj


def leads_to(obj: Any, part_obj: Any) -> bool:
    """Whether the object is the part, or a stage in its making."""
    return owner(obj) == owner(part_obj) or obj in part_obj.OutListRecursive


def sort_of(name: str) -> str:
    """`Face` for Face3."""
    return name.rstrip("0123456789")


def by_sort(names: Sequence[str]) -> list[tuple[str, ...]]:
    """The faces, the edges and the vertices among the names, each apart."""
    return [tuple(n for n in names if sort_of(n) == sort) for sort in dict.fromkeys(map(sort_of, names))]


def links_to(part_obj: Any, names: Sequence[str]) -> list[tuple[Any, tuple[str, ...]]]:
    """FEM's `References` to elements of the part. Those of a container are its children's."""
    if not part_obj.isDerivedFrom("App::Part") or not names:
        return [(part_obj, tuple(names))] if names else []
    whole, children = PartBoundary(part_obj), [PartBoundary(each) for each in _children(part_obj)]
    links: list[tuple[Any, tuple[str, ...]]] = []
    for name in names:
        wanted, sort = whole.piece(name), sort_of(name)
        links += [
            (child.part_obj, (f"{sort}{number}",))
            for child in children
            for number, each in enumerate(child.elements(sort), 1)
            if each.isPartner(wanted) and coincide(each, wanted)
        ][:1] or [(part_obj, (name,))]
    return links


def _children(container: Any) -> Iterator[Any]:
    for path in container.getSubObjects():
        child = container.getSubObject(path, retType=1)
        if child.isDerivedFrom("App::Part") or child.isDerivedFrom("App::DocumentObjectGroup"):
            yield from _children(child)
        elif Part.getShape(child).Faces:
            yield child


class Pick(NamedTuple):
    """One reference of a constraint."""

    shape: Any  # what the user picked, perhaps on an earlier object
    names: tuple[str, ...]  # what the part has of that


class PartBoundary:
    """The elements of a part, placed where the user sees them. In a planar part, edges stand for faces.

    FEM finds references on its mesh by their place. So if the part `is_meshed`, they may be to any object.
    """

    def __init__(self, part_obj: Any, is_meshed: bool = False) -> None:
        self.part_obj = part_obj
        self.is_meshed = is_meshed
        self.shape = global_shape(part_obj)
        if self.shape.isNull() or not self.shape.Faces:
            raise InputError(f"'{part_obj.Label}' has no solid and no face. Choose another object.")
        self._elements: dict[str, list[Any]] = {}
        self.planar = not self.shape.Solids and self.shape.findPlane() is not None
        self.kind = "Edge" if self.planar else "Face"
        self.pieces = self.elements(self.kind)
        self.all_names = [f"{self.kind}{number}" for number in range(1, len(self.pieces) + 1)]
        self.all_solids = tuple(range(1, max(len(self.elements("Solid")), 1) + 1))  # a planar part is one

    def elements(self, sort: str) -> list[Any]:
        if sort not in self._elements:
            self._elements[sort] = getattr(self.shape, ELEMENT_LISTS[sort])
        return self._elements[sort]

    def piece(self, name: str) -> Any:
        match = _ELEMENT.fullmatch(name)
        if not match or int(match[2]) > len(self.elements(match[1])):
            raise InputError(f"'{self.part_obj.Label}' has no {name}. Pick on the part.")
        return self.elements(match[1])[int(match[2]) - 1]

    def area(self, names: Sequence[str]) -> float:
        """Of these faces; of edges, their length."""
        return sum(size_of(self.piece(name)) for name in names)

    @property
    def size(self) -> float:
        """The part's volume, or a planar part's area."""
        return float(self.shape.Area if self.planar else self.shape.Volume)

    def names(self, constraint: Any, any_sort: bool = False) -> tuple[str, ...]:
        """The faces that the constraint acts on, such as `Face3`; if of any sort, edges and vertices too."""
        return tuple(dict.fromkeys(name for pick in self.picks(constraint, any_sort) for name in pick.names))

    def picks(self, constraint: Any, any_sort: bool = False) -> list[Pick]:
        sorts = (self.kind, "Edge", "Vertex") if any_sort else (self.kind,)
        picks = [self._pick(constraint, obj, element, sorts) for obj, element in referenced(constraint)]
        if not picks:
            raise InputError(
                f"'{constraint.Label}' acts on nothing. "
                f"Edit it and pick its {self.kind.lower()}s, or suppress it."
            )
        return picks

    def solids(self, member: Any) -> tuple[int, ...]:
        """The numbers of the solids that a material or a body load is for: all, if it names none."""
        references = dict.fromkeys(referenced(member))
        shares: Counter[int] = Counter()
        for obj, element in references:
            shares.update(self.shares_of_solids(member, obj, element))
        for number, share in shares.items():
            if share < _NEARLY_WHOLE and (share > _NEARLY_NONE or max(shares.values()) < _NEARLY_WHOLE):
                solid = f"Solid{number} of " * (len(self.all_solids) > 1)
                raise InputError(
                    f"'{member.Label}' is on {100 * share:.0f} % of {solid}'{self.part_obj.Label}', but "
                    "Defeature can only give it to whole solids. Edit it and pick a whole one, or split the "
                    "part with Boolean fragments."
                )
        return tuple(n for n in self.all_solids if shares[n] >= _NEARLY_WHOLE or not references)

    def solid_names(self, numbers: Sequence[int]) -> tuple[str, ...]:
        """As a condition has them: none for the whole part."""
        return () if tuple(numbers) == self.all_solids else tuple(f"Solid{number}" for number in numbers)

    def solid_numbers(self, names: Sequence[str]) -> tuple[int, ...]:
        """The reverse of `solid_names`."""
        known = {f"Solid{number}": number for number in self.all_solids}
        for name in (name for name in names if name not in known):
            raise InputError(f"{name} is not a solid of '{self.part_obj.Label}', which has {len(known)}.")
        return tuple(known[name] for name in names) or self.all_solids

    def shares_of_solids(self, member: Any, obj: Any, element: str) -> dict[int, float]:
        """How much of each solid one reference covers, by the solids' numbers."""
        picked = self.picked_solids(member, obj, element)
        if not self.size:
            return {1: 1.0}  # a shell, which may yet be sewn into the part
        if obj == self.part_obj and element.startswith("Solid"):
            return {int(element.removeprefix("Solid")): 1.0}
        if len(self.all_solids) == 1 and (self.planar or leads_to(obj, self.part_obj)):
            # Any step of a Body stands for all of that Body.
            whole = picked if owner(obj) == obj else self._bodies(global_shape(owner(obj)))
            return {1: sum(map(size_of, whole)) / self.size}
        shares: Counter[int] = Counter()
        for each in picked:
            shares.update({i + 1: share for i, share in shares_within(self.elements("Solid"), each).items()})
        if not shares:
            raise self._stray(member, obj)
        return dict(shares)

    def picked_solids(self, member: Any, obj: Any, element: str) -> list[Any]:
        """Those of one reference, as its own object has them. Of a planar part, the faces."""
        self._check_belongs(member, obj)
        if not element or element.startswith(("Compound", "CompSolid")):
            return self._bodies(global_shape(obj))
        if not element.lstrip("?").startswith("Face" if self.planar else "Solid"):
            wanted = "the whole part" if len(self.all_solids) == 1 else "whole solids"
            raise InputError(
                f"'{member.Label}' refers to {element} of '{obj.Label}', not to {wanted}. "
                f"Edit it and pick {wanted}."
            )
        return [self._element(member, obj, element)] if self.size else []

    def _bodies(self, shape: Any) -> list[Any]:
        return list(shape.Faces if self.planar else shape.Solids)

    def _check_belongs(self, member: Any, obj: Any) -> None:
        if not (self.is_meshed or leads_to(obj, self.part_obj)):
            raise self._stray(member, obj)

    def _stray(self, member: Any, obj: Any) -> InputError:
        return InputError(
            f"'{member.Label}' refers to '{obj.Label}', but the part is '{self.part_obj.Label}'. "
            "Edit it and pick on the part, or suppress it."
        )

    def _element(self, member: Any, obj: Any, element: str) -> Any:
        if match := _ELEMENT.fullmatch(element):
            sort, number = match[1], int(match[2])
            found = (
                self.elements(sort)
                if obj == self.part_obj
                else getattr(global_shape(obj), ELEMENT_LISTS[sort])
            )
            if number <= len(found):
                return found[number - 1]
        raise InputError(
            f"'{member.Label}' has lost its reference to {element.lstrip('?')} of '{obj.Label}'. "
            "Edit it and pick that again."
        )

    def _pick(self, constraint: Any, obj: Any, element: str, sorts: Sequence[str]) -> Pick:
        self._check_belongs(constraint, obj)
        picked = self._element(constraint, obj, element) if element else None
        if picked is None or picked.ShapeType not in sorts:
            nouns = f"{self.kind.lower()}s"
            raise InputError(
                f"'{constraint.Label}' acts on {element or 'the whole'} of '{obj.Label}', which Defeature "
                f"cannot model for a constraint of its type. Edit it and pick {nouns}."
            )
        if obj == self.part_obj or self._is_own(picked, element):
            return Pick(picked, (element,))
        if names := self._remains_of(picked):
            return Pick(picked, names)
        if not leads_to(obj, self.part_obj):
            raise self._stray(constraint, obj)
        raise InputError(
            f"'{constraint.Label}' refers to {element} of the earlier step '{obj.Label}', which later steps "
            f"remove or extend. Edit it and pick the {picked.ShapeType.lower()} on the finished part."
        )

    def _is_own(self, picked: Any, element: str) -> bool:
        """Whether the part has it under the same name, as a Body has the elements of its last step."""
        number, own = int(element.removeprefix(picked.ShapeType)), self.elements(picked.ShapeType)
        return len(self.all_solids) == 1 and number <= len(own) and coincide(own[number - 1], picked)

    def _remains_of(self, picked: Any) -> tuple[str, ...]:
        """The part's elements that lie within another object's; none if one lies only partly within it."""
        sort, own = picked.ShapeType, self.elements(picked.ShapeType)
        shares = shares_within(own, picked)
        if sort == "Face" and len(self.all_solids) > 1 and len(shares) > 1:
            # Where unjoined solids touch, the neighbour's face lies there too.
            shares = {i: share for i, share in shares.items() if self._goes_with(own[i], picked)} or shares
        if any(share < 1 - COVERED for share in shares.values()):
            return ()
        return tuple(f"{sort}{index + 1}" for index in shares)

    def _goes_with(self, face: Any, picked: Any) -> bool:
        return len(self.shape.ancestorsOfType(face, Part.Solid)) > 1 or face_alike(face, picked)
