"""The supports and loads that the panel offers: their order in its list, and the fields of each."""

from collections.abc import Iterator

from ...document.fem.conditions import Offer
from ...document.fem.kinds import OFFERS
from ...model import quantity as q
from ...model.conditions.base import Entry
from ..qt import QT_TRANSLATE_NOOP, translate
from ..units import FixedUnitField, QuantityField, field_for
from ..widgets import HEADING
from .frame_field import FrameField
from .vector_field import Components, VectorField

InputField = QuantityField | FixedUnitField | VectorField | Components | FrameField

_HEAT, _FLOW = QT_TRANSLATE_NOOP("Defeature", "Heat"), QT_TRANSLATE_NOOP("Defeature", "Flow")
_RARE = QT_TRANSLATE_NOOP("Defeature", "More supports and loads")
# Each group starts with its everyday kinds. A kind that is not named here follows those of its physics.
_GROUPS = {
    QT_TRANSLATE_NOOP("Defeature", "Supports"): ("fixed", "slide", "hinge", "displacement", "spring"),
    QT_TRANSLATE_NOOP("Defeature", "Loads"): (
        *("force", "pressure", "moment", "bearing", "remote", "weight", "spin", "warming"),
    ),
    _HEAT: ("temperature",),
    _FLOW: ("inflow", "outlet"),
    _RARE: ("rigid",),
}
_GROUP_OF_PHYSICS = {"heat": _HEAT, "thermal_stress": _HEAT, "stokes": _FLOW}


def listed_offers() -> Iterator[tuple[str, object]]:
    """The entries of the list: headings, and the title and the name of each offer."""
    placed = {name for names in _GROUPS.values() for name in names}
    others = [offer for offer in OFFERS.values() if offer.name not in placed]
    for group, names in _GROUPS.items():
        yield translate("Defeature", group), HEADING
        own = [OFFERS[name] for name in names]
        own += [offer for offer in others if _GROUP_OF_PHYSICS.get(offer.physics, _RARE) == group]
        yield from ((translate("Defeature", offer.title), offer.name) for offer in own)


def fields_of(offer: Offer) -> Iterator[tuple[str, InputField]]:
    """One for each of its entries, with its title."""
    has_axis, has_point = (any(map(test, offer.entries.values())) for test in (is_axis, is_point))
    roles = iter(("axis", "across"))
    for entry in offer.entries.values():
        title = translate("Defeature", entry.title or offer.title)
        if not entry.is_vector:
            yield title, field_for(entry.dimension, entry.default)
        elif is_axis(entry):
            yield title, FrameField(title, entry, next(roles))
        elif is_point(entry):
            yield title, FrameField(title, entry, "on_axis" if has_axis else "centre")
        elif has_axis:
            yield title, _along_own_axes(entry, is_cylindrical=has_point)
        else:
            yield title, VectorField(title, entry, offer.on_faces)


def _along_own_axes(entry: Entry, is_cylindrical: bool) -> Components:
    names = [translate("Defeature", "Along its {}").format(axis) for axis in "xyz"]
    if is_cylindrical:
        names = [
            translate("Defeature", "Radial"),
            translate("Defeature", "Tangential"),
            translate("Defeature", "Axial"),
        ]
    return Components(entry, names, (0.0, None, None) if entry.may_be_free else (entry.default, 0.0, 0.0))


def is_axis(entry: Entry) -> bool:
    return entry.is_vector and entry.dimension == q.NUMBER


def is_point(entry: Entry) -> bool:
    return entry.is_vector and entry.dimension == q.LENGTH and not entry.may_be_free
