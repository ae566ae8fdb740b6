"""Finds the features of an assembly, in one separate body after another."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate

from OCC.Core.TopAbs import TopAbs_FACE, TopAbs_SOLID
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.part import Step
from ....model.result import Progress
from ..differences.findings import Findings, Kept, Named, Removed
from ..differences.overlay import concatenated
from ..domain import NearMiss
from ..recognition.naming import numbered
from ..shapes.brep import Numbering, explore, read_brep, write_brep
from .search import search


def search_bodies(
    shape: TopoDS_Shape,
    steps: Sequence[Step],
    picked: Sequence[frozenset[int]],
    size_limit: float,
    report: Callable[[Progress], None],
) -> Findings:
    """The size limit is a share of each body's own volume, so that none is whittled away."""
    # On copies: removals that fail may still alter the curves on the faces, and gmsh then rejects them.
    solids = [read_brep(write_brep(solid)) for solid in explore(shape, TopAbs_SOLID)]
    if len(solids) == 1:
        findings = search(solids[0], steps, picked, size_limit, report)
        return replace(findings, overlay=findings.overlay.in_first_region())
    counts = [len(Numbering(solid, TopAbs_FACE)) for solid in solids]
    found: list[Findings] = []
    removed: list[Removed] = []
    kept: list[Kept] = []
    misses: list[NearMiss] = []
    for solid, count, before in zip(solids, counts, accumulate([0, *counts]), strict=False):
        own = [frozenset(face - before for face in faces if 0 < face - before <= count) for faces in picked]
        findings, lumps = (
            search(solid, (), own, size_limit, report),
            sum(len(each.overlay.lumps) for each in found),
        )
        removed += [Removed(each.name, [lumps + lump for lump in each.lumps]) for each in findings.removed]
        kept += [replace(each, faces=_shifted(each.faces, before)) for each in findings.kept]
        misses += [replace(each, faces=_shifted(each.faces, before)) for each in findings.near_misses]
        found.append(findings)
    # Each body has its own Hole 1.
    names = [each.name for each in removed] + [each.name for each in kept]
    labels = numbered(re.sub(r" \d+$", "", name.label) for name in names)
    return Findings(
        concatenated([each.overlay for each in found]),
        _labelled(removed, labels[: len(removed)]),
        _labelled(kept, labels[len(removed) :]),
        list(dict.fromkeys(warning for each in found for warning in each.warnings)),
        misses,
    )


def _shifted(faces: frozenset[int], by: int) -> frozenset[int]:
    return frozenset(face + by for face in faces)


def _labelled(features: Sequence[Named], labels: Sequence[str]) -> list[Named]:
    return [
        replace(each, name=replace(each.name, label=label))
        for each, label in zip(features, labels, strict=True)
    ]
