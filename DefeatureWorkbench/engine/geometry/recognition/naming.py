"""Labels for features: from the user's tree if a step made them, and else from their kind."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import get_args

from ....model.part import Kind
from ..differences.findings import Name
from ..differences.overlay import Overlay
from ..shapes.brep import compound, measure
from ..shapes.graph import Graph
from .blends import as_blend
from .candidate import Candidate
from .forms import form_of, is_threaded, thread_of
from .history import History
from .holes import closed_bores, is_hole
from .loops import kind_of

_PLURALS: dict[Kind, str] = {"boss": "bosses", "text": "text", "other": "features"}
_BLEND_WEIGHT = 0.25  # a pocket with rounded edges is a pocket
_SLENDER = 25.0  # perimeter² / area, which is 16 for a square and about 29 for an I


@dataclass(frozen=True)
class Sighting:
    """A feature that has no name yet."""

    kind: Kind
    faces: frozenset[int]
    volume: float = 0.0  # 0 for one that is kept


@dataclass(frozen=True)
class _Figure:
    index: int
    area: float
    slenderness: float
    faces: int


def sightings(graph: Graph, overlay: Overlay, kinds: Mapping[int, Kind]) -> list[Sighting]:
    """One for each difference. `kinds` is what history and recognition know of the faces."""
    found = []
    for lumps in overlay.differences:
        walls = overlay.walls(lumps)
        sign = 1 if min(overlay.signs[lump] for lump in lumps) > 0 else -1
        weights: dict[Kind, float] = defaultdict(float)
        for face in walls & kinds.keys():
            weights[kinds[face]] += graph.faces[face].area * (
                _BLEND_WEIGHT if kinds[face] in ("round", "chamfer") else 1
            )
        kind: Kind = max(weights, key=weights.__getitem__) if weights else "other"
        own = frozenset(face for face in walls if kinds.get(face) == kind) or walls
        if kind == "other" and own:
            blend = as_blend(graph, own)
            is_mixed = len({overlay.signs[lump] for lump in lumps}) > 1
            kind = blend.kind if blend else "other" if is_mixed else kind_of(graph, own, sign)
        elif kind == "pocket" and (is_hole(graph, own) or thread_of(graph, walls)):
            kind = "hole"
        elif kind == "hole" and own != walls and not is_hole(graph, walls) and form_of(graph, walls):
            kind, own = "pocket", walls  # the outer wall of a groove in a flat face is a bore
        found.append(Sighting(kind, own, sum(measure(overlay.lumps[lump], 3) for lump in lumps)))
    figures = (i for i, each in enumerate(found) if each.kind in ("pocket", "boss"))
    letters = _letters(overlay, (i for i in figures if not is_threaded(graph, found[i].faces)))
    return [replace(each, kind="text") if i in letters else each for i, each in enumerate(found)]


def names(found: Sequence[Sighting], graph: Graph, history: History, limit: float) -> list[tuple[int, Name]]:
    """Each feature's index and name, in the order of the history, of the kinds and of the faces."""
    steps = [max((history.births[face] for face in each.faces), default=0) for each in found]
    stems = [_unnumbered(each, step, graph, history, limit) for each, step in zip(found, steps, strict=True)]

    def place(index: int) -> tuple[int, int, str, int]:
        # The step's own face numbers follow its pattern, and do not change when later steps are edited.
        each, step = found[index], steps[index]
        first = min((history.ancestors[step][face] for face in each.faces), default=0)
        return step, get_args(Kind).index(each.kind), stems[index].broad_group or stems[index].group, first

    order = sorted(range(len(found)), key=place)
    labels = zip(order, numbered(stems[index].label for index in order), strict=True)
    return [(index, replace(stems[index], label=label)) for index, label in labels]


def nested_names(found: Sequence[Candidate], parent: Name) -> list[Name]:
    """They go by their parent's, so that no other feature's number depends on them."""
    stems = ["Thread" if each.kind == "pocket" else _blend_word(each) for each in found]
    return [
        Name(f"{label} on {parent.label}", each.kind, f"{stem}s on {parent.group or parent.label}")
        for each, stem, label in zip(found, stems, numbered(stems), strict=True)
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


def _unnumbered(found: Sighting, step: int, graph: Graph, history: History, limit: float) -> Name:
    label = history.steps[step].label if history.steps else ""
    if step and (history.steps[step].kind == found.kind != "boss" or history.is_small(step, limit)):
        return Name(label, found.kind, label)
    broad = words_for(found.kind)[1]
    if found.kind == "hole" and (radii := [bore.radius for bore, _ in closed_bores(graph, found.faces)]):
        broad = f"{broad} of {2 * min(radii):.3g} mm"
    one, many, broad = (
        f"{label} {words}" if label else words.capitalize()
        for words in (*_own_words(found, graph, broad), broad)
    )
    return Name(one, found.kind, many, broad if broad != many else "")


def _own_words(found: Sighting, graph: Graph, broad: str) -> tuple[str, str]:
    """What it is called, and what it and those like it are."""
    kind, faces = found.kind, found.faces
    one, many = words_for(kind)
    size = f" of {found.volume:.3g} mm³" if found.volume else ""
    if kind in ("pocket", "boss") and is_threaded(graph, faces):
        return "thread", f"threads{size}"
    if kind == "pocket" and (form := form_of(graph, faces)):
        return form.word, f"{form.word}s of {form.width:.3g} mm"
    if kind == "round" and faces:
        radius = max((graph.faces[face] for face in sorted(faces)), key=lambda face: face.area).radius
        return one, f"{many} of {radius:.3g} mm" if math.isfinite(radius) else many
    return one, broad if kind in ("hole", "text") else many + size


def _blend_word(blend: Candidate) -> str:
    return "Fillet" if blend.kind == "round" and blend.sign > 0 else blend.kind.capitalize()


def _letters(overlay: Overlay, differences: Iterable[int]) -> set[int]:
    """Figures of one depth on one face, of which some are shallow, slender, intricate and unlike."""
    rows = defaultdict(list)
    for index in differences:
        lumps = overlay.differences[index]
        lids = {n: piece for lump in lumps for n, piece in overlay.boundary(lump) if n in overlay.hosts}
        if len(lumps) == 1 and len(hosts := {overlay.hosts[number] for number in lids}) == 1:
            area, perimeter = (measure(compound(lids.values()), dimension) for dimension in (2, 1))
            depth = measure(overlay.lumps[lumps[0]], 3) / area
            slenderness = perimeter**2 / area if depth < perimeter / 8 else 0.0
            figure = _Figure(index, area, slenderness, len(overlay.walls(lumps)))
            rows[hosts.pop(), overlay.signs[lumps[0]], round(10 * math.log(depth))].append(figure)
    found = set()
    for figures in rows.values():
        slender = {f"{each.area:.3g}": each for each in figures if each.slenderness > _SLENDER}.values()
        if any(each.faces >= 7 and (len(slender) > 1 or each.slenderness > 2 * _SLENDER) for each in slender):
            largest = max(each.area for each in slender)
            found |= {each.index for each in figures if each.area <= 1.01 * largest}
    return found
