"""Labels for features: from the user's tree if a step made them, and else from their kind."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import get_args

from ...model.part import Kind
from .brep import compound, measure
from .findings import Name
from .graph import Graph
from .history import History
from .overlay import Overlay
from .recognition.blends import as_blend
from .recognition.holes import closed_bores, is_hole
from .recognition.loops import kind_of

_PLURALS: dict[Kind, str] = {"boss": "bosses", "text": "text", "other": "features"}
_BLEND_WEIGHT = 0.25  # a pocket with rounded edges is a pocket
_SLENDER = 25.0  # perimeter² / area, which is 16 for a square and about 29 for an I


@dataclass(frozen=True)
class Sighting:
    """A feature that has no name yet."""

    kind: Kind
    faces: frozenset[int]


def sightings(graph: Graph, overlay: Overlay, kinds: Mapping[int, Kind]) -> list[Sighting]:
    """One for each difference. `kinds` is what history and recognition know of the faces."""
    found = []
    for cells in overlay.differences:
        walls = overlay.walls(cells)
        sign = 1 if min(overlay.signs[cell] for cell in cells) > 0 else -1
        weights: dict[Kind, float] = defaultdict(float)
        for face in walls & kinds.keys():
            weights[kinds[face]] += graph.faces[face].area * (
                _BLEND_WEIGHT if kinds[face] in ("round", "chamfer") else 1
            )
        kind = max(weights, key=weights.__getitem__, default="other")
        own = frozenset(face for face in walls if kinds.get(face) == kind) or walls
        if kind == "other" and own:
            blend = as_blend(graph, own)
            is_mixed = len({overlay.signs[cell] for cell in cells}) > 1
            kind = blend.kind if blend else "other" if is_mixed else kind_of(graph, own, sign)
        elif kind == "pocket" and is_hole(graph, own):
            kind = "hole"
        found.append(Sighting(kind, own))
    letters = _letters(overlay, [i for i, each in enumerate(found) if each.kind in ("pocket", "boss")])
    return [replace(each, kind="text") if i in letters else each for i, each in enumerate(found)]


def names(found: Sequence[Sighting], graph: Graph, history: History, limit: float) -> list[tuple[int, Name]]:
    """Each feature's index and name, in the order of the history, of the kinds and of the faces."""
    keys = []
    for index, each in enumerate(found):
        step = max((history.births[face] for face in each.faces), default=0)
        keys.append(
            (
                step,
                get_args(Kind).index(each.kind),
                *_stem_and_group(each, step, graph, history, limit),
                min(each.faces, default=0),
                index,
            )
        )
    keys.sort()
    labels = numbered([key[2] for key in keys])
    return [
        (key[-1], Name(label, found[key[-1]].kind, key[3])) for key, label in zip(keys, labels, strict=True)
    ]


def numbered(stems: Iterable[str]) -> list[str]:
    """A stem that stands alone needs no number."""
    totals, counts, labels = Counter(stems := list(stems)), Counter[str](), []
    for stem in stems:
        counts[stem] += 1
        labels.append(f"{stem} {counts[stem]}" if totals[stem] > 1 else stem)
    return labels


def words_for(kind: Kind) -> tuple[str, str]:
    """What one such feature is called, and several."""
    return {"other": "feature", "text": "letter"}.get(kind, kind), _PLURALS.get(kind, f"{kind}s")


def _stem_and_group(
    found: Sighting, step: int, graph: Graph, history: History, limit: float
) -> tuple[str, str]:
    one, many = words_for(found.kind)
    if found.kind == "hole" and (radii := [bore.radius for bore, _ in closed_bores(graph, found.faces)]):
        many = f"{many} of {2 * min(radii):.3g} mm"
    if not history.steps:
        return one.capitalize(), many.capitalize()
    label = history.steps[step].label
    if step and (history.steps[step].kind == found.kind != "boss" or history.is_small(step, limit)):
        return label, label
    return f"{label} {one}", f"{label} {many}"


def _letters(overlay: Overlay, differences: Iterable[int]) -> set[int]:
    """Shallow figures of one depth on one face, of which some are slender, intricate and unlike."""
    rows = defaultdict(list)
    for index in differences:
        cells = overlay.differences[index]
        pieces = [piece for cell in cells for piece in overlay.boundary(cell)]
        lids = {number: piece for number, piece in pieces if number in overlay.hosts}
        if len(cells) == 1 and len(hosts := {overlay.hosts[number] for number in lids}) == 1:
            area, perimeter = (measure(compound(lids.values()), dimension) for dimension in (2, 1))
            depth = measure(overlay.cells[cells[0]], 3) / area
            if depth < perimeter / 8:
                row = hosts.pop(), overlay.signs[cells[0]], f"{depth:.1e}"
                rows[row].append((index, area, perimeter**2 / area / _SLENDER, len(pieces)))
    found = set()
    for figures in rows.values():
        slender = {
            f"{area:.3g}": (area, slimness, faces) for _, area, slimness, faces in figures if slimness > 1
        }
        if any(faces > 7 and (len(slender) > 1 or slimness > 2) for _, slimness, faces in slender.values()):
            largest = max(area for area, _, _ in slender.values())
            found |= {index for index, area, _, _ in figures if area <= largest}
    return found
