"""Refuses the solids of an assembly that nothing holds, before anything is meshed."""

from collections.abc import Iterable, Sequence

from ...model.errors import InputError
from ...model.spelling import it_or_them, listed
from ..geometry.domain import Member
from .loading import Loading
from .terms import RigidFaces


def require_held(members: Sequence[Member], loadings: Iterable[Loading]) -> None:
    for loading in loadings:
        loose = _loose(members, loading)
        if loose and len(loose) < len(members):  # a part that has no support at all is refused as a whole
            raise InputError(loading.about(_refusal(loose, loading)))


def _loose(members: Sequence[Member], loading: Loading) -> list[Member]:
    bodies = [each for each in loading.supports if isinstance(each, RigidFaces) and not each.is_support]
    terms = [each for each in (*loading.supports, *loading.films) if each not in bodies]
    faces = frozenset[int]().union(
        *(term.faces for term in terms), *(pad.stations.faces for pad in loading.pads if pad.held)
    )

    def groups_at(some: frozenset[int]) -> set[int]:
        return {member.group for member in members if member.faces & some}

    held = groups_at(faces)
    for body in bodies * len(bodies):  # a rigid body passes a hold on, through any chain of them
        if held & (joined := groups_at(body.faces)):
            held |= joined
    return [member for member in members if member.group not in held]


def _refusal(loose: Sequence[Member], loading: Loading) -> str:
    labels = [member.label for member in loose]
    them, is_heat = it_or_them(labels), loading.medium.law_type.is_scalar
    fault = (
        f"Nothing sets the temperature of {listed(labels)}."
        if is_heat
        else f"Nothing holds {listed(labels)}."
    )
    own = f"give {them} {'a temperature or a way to cool' if is_heat else 'a support'}"
    numbers = {member.number for member in loose}
    if any(member.touches - numbers for member in loose):
        return f"{fault} Solids that only touch are not joined. Bond them (--bonded), tie them, or {own}."
    if any(member.grazes - numbers for member in loose):
        return f"{fault} A line or a point of contact is no joint. Let the solids share a face, or {own}."
    return f"{fault} No joint leads from there to the rest. Close the gap, leave {them} out, or {own}."
