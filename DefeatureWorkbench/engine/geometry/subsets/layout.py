"""The part, taken apart into a simplified shape and its features."""

import threading
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
from OCC.Core.TopoDS import TopoDS_Shape

from ....model.part import Point
from ....model.result import Feature, Sign
from ...arrays import Floats
from ...runtime.store import Key, Store, nbytes_of
from ..differences.findings import Findings, Kept, Name, Removed
from ..domain import BYTES_PER_FACE, Body, Builder, Classes, ClipBox, Domain, Imprinted, Member, Solids
from ..input.subject import Subject
from ..origins import NEW
from ..shapes.brep import OF_DIMENSION, Numbering, boundary_pieces, bounds, compound, measure
from ..shapes.moments import Moments, first_alike
from .assembler import Assembler
from .clipping import clip, may_meet
from .regions import UNDIVIDED, Regioned, in_one_region, in_regions


@dataclass(frozen=True)
class Source:
    """What the layouts of one part have in common, whatever their regions."""

    subject: Subject
    plain: Regioned
    unopened: Regioned  # the same, with every nested feature as a part of the one that bears it
    strip: Callable[[Findings, Builder, Collection[int]], Findings]  # takes them off some features
    one_at_a_time: threading.Lock = field(default_factory=threading.Lock)  # OCCT alters shared edges


class OverlayLayout:
    """The `Layout` of an overlay, whose differences are the features."""

    def __init__(self, source: Source, store: Store, regions: Mapping[int, int] | None = None) -> None:
        subject, regioned = source.subject, source.plain
        if regions:
            with source.one_at_a_time:
                regioned = in_regions(subject, regioned, regions)
        findings, self._whole, self._staying = regioned.findings, regioned.whole, regioned.staying
        self._source, self._regions = source, regions
        self._store = store.branch()
        self._one_at_a_time = source.one_at_a_time
        self._overlay = overlay = findings.overlay
        self.dimension = overlay.dimension
        self.full = subject.shape
        self.volume = measure(subject.shape, subject.dimension)
        self.warnings = (*subject.warnings, *findings.warnings)
        faces = range(1, len(boundary_pieces(self.full, self.dimension)) + 1)
        self.members = subject.members or (Member(1, "Solid1", self.volume, frozenset(faces)),)
        self.near_misses = findings.near_misses
        self.part_faces = subject.part_faces
        self._face_names = subject.face_names
        self._lumps = _lumps_of(findings)
        self._ids = np.array(list(self._lumps), dtype=int)
        self._assembler = _assembler(regioned, self._store)
        self._boxes = np.reshape([bounds(self._joined(lumps)) for lumps in self._lumps.values()], (-1, 2, 3))
        bodies = list(map(self._body, findings.removed))
        families = first_alike([invariants for _, invariants in bodies])
        self.bodies = (
            *(
                replace(body, family=int(self._ids[first]))
                for (body, _), first in zip(bodies, families, strict=True)
            ),
            *map(self._kept, findings.kept),
        )

    @property
    def nbytes(self) -> int:
        return BYTES_PER_FACE * len(self._overlay.pieces)

    def in_regions(self, regions: Mapping[int, int]) -> "OverlayLayout":
        own = {member.number: regions.get(member.number, 0) for member in self.members}
        if not self._source.subject.members or own == (self._regions or dict.fromkeys(own, 0)):
            return self
        key = Key(OverlayLayout, tuple(own.values()))
        return self._store.get(key, lambda: OverlayLayout(self._source, self._store, own), nbytes_of)

    def opened(self, features: Collection[int]) -> "OverlayLayout":
        def make() -> OverlayLayout:
            source, unopened = self._source, self._source.unopened
            with self._one_at_a_time:
                build = partial(_assembler(unopened, self._store.branch()).assemble, classes={})
                findings = source.strip(unopened.findings, build, features)
            plain = in_one_region(source.subject, findings)
            return OverlayLayout(replace(source, plain=plain), self._store, self._regions)

        return self._store.get(Key(OverlayLayout, frozenset(features)), make, nbytes_of)

    def build(self, present: Collection[int], classes: Classes) -> Domain:
        chosen = self._with_staying(present)
        if len(chosen) == len(self._lumps):
            return self._whole

        def assemble() -> Domain:
            with self._one_at_a_time:
                return self._assembler.assemble(chosen, classes)

        return self._store.get(Key(Domain, (chosen, frozenset(classes.items()))), assemble, nbytes_of)

    def imprinted(self, present: Collection[int], features: Collection[int], classes: Classes) -> Imprinted:
        if not features:
            plain = self.build(present, classes)
            return Imprinted(plain, (0,) * len(plain.origins), self.dimension)
        with self._one_at_a_time:
            return self._assembler.imprinted(self._with_staying(present), features, classes)

    def clipped(self, clip_box: ClipBox) -> Domain:
        with self._one_at_a_time:
            return clip(self.build(self._lumps, {}), clip_box, self.dimension)

    def solids(
        self, present: Collection[int], compared: Collection[int], classes: Classes, clip_box: ClipBox | None
    ) -> Solids:
        with self._one_at_a_time:
            return self._overlaid(self._with_staying(present), compared, classes, clip_box)

    def _with_staying(self, present: Collection[int]) -> frozenset[int]:
        return self._staying.union(number for number in present if number in self._lumps)

    def _overlaid(
        self, present: Collection[int], compared: Collection[int], classes: Classes, clip_box: ClipBox | None
    ) -> Solids:
        near = self._ids if clip_box is None else self._ids[may_meet(clip_box, self._boxes)]
        common = self._assembler.common([int(n) for n in near if n in present], compared, classes)
        if clip_box is not None:
            common = clip(common, clip_box, self.dimension)
        own = {lump: number for number in sorted(compared) for lump in self._lumps[number]}
        shape = compound([common.shape, self._joined(list(own))])
        known = dict(enumerate(common.origins))  # its pieces are numbered first
        pieces = enumerate(boundary_pieces(shape, self.dimension))
        origins = tuple(known[i] if i in known else self._assembler.origin(piece) for i, piece in pieces)
        solids = len(Numbering(common.shape, OF_DIMENSION[self.dimension]))
        owners = (0,) * solids + tuple(self._overlay.signs[lump] * number for lump, number in own.items())
        return Solids(Domain(shape, origins, (*common.regions, *self._regions_of(own))), owners)

    def _joined(self, lumps: Sequence[int]) -> TopoDS_Shape:
        return compound(self._overlay.lumps[lump] for lump in lumps)

    def _domain(self, lumps: Sequence[int]) -> Domain:
        shape, overlay = self._joined(lumps), self._overlay
        numbers = map(overlay.pieces.number, boundary_pieces(shape, self.dimension))
        return Domain(
            shape, tuple(overlay.origins.get(number, NEW) for number in numbers), self._regions_of(lumps)
        )

    def _regions_of(self, lumps: Iterable[int]) -> tuple[int, ...]:
        return tuple(self._overlay.regions[lump] for lump in lumps) if self._overlay.regions else ()

    def _body(self, removed: Removed) -> tuple[Body, Floats]:
        """With what its copies have in common."""
        number = removed.name.id
        sides = ([n for n in self._lumps[number] if self._overlay.signs[n] == sign] for sign in (-1, 1))
        negative, positive = (self._domain(lumps) if lumps else None for lumps in sides)
        masses = [Moments.of(side.shape, self.dimension) if side else None for side in (negative, positive)]
        volumes = [mass.size if mass else 0.0 for mass in masses]
        moment = sum(mass.size * mass.centre for mass in masses if mass)
        x, y, z = np.divide(moment, sum(volumes)).tolist()
        sign: Sign = "complex" if negative and positive else "negative" if negative else "positive"
        walls = self._overlay.walls(self._lumps[number])
        feature = self._feature(removed.name, sign, walls, (x, y, z), volumes)
        invariants = np.concatenate([mass.invariants if mass else np.zeros(4) for mass in masses])
        if self._regions:
            invariants = np.append(invariants, self._volumes_by_region(self._lumps[number]))
        if number in self._staying:
            feature = replace(feature, state="kept", reason=UNDIVIDED)
            return Body(feature, None, None, walls, frozenset(), number), invariants
        nested = tuple(self._nested(each, number) for each in removed.nested)
        return Body(
            feature, negative, positive, walls, self._assembler.hosts(number), number, nested
        ), invariants

    def _nested(self, nested: Kept, parent: int) -> Body:
        """Its material is measured as a part of its parent's."""
        body = self._kept(replace(nested, volume=0.0))
        return replace(body, feature=replace(body.feature, state="removed", reason=None, parent=parent))

    def _volumes_by_region(self, lumps: Sequence[int]) -> Floats:
        volumes = [measure(self._overlay.lumps[lump], 3) for lump in lumps]
        return np.bincount(self._regions_of(lumps), volumes, max(self._overlay.regions) + 1).astype(float)

    def _kept(self, kept: Kept) -> Body:
        sign: Sign = "complex" if not kept.sign else "negative" if kept.sign < 0 else "positive"
        volumes = (kept.volume * (1 - kept.sign) / 2, kept.volume * (1 + kept.sign) / 2)
        found = self._feature(kept.name, sign, kept.faces, kept.centre, volumes)
        feature = replace(found, state="kept", reason=kept.reason)
        return Body(feature, None, None, kept.faces, frozenset(), feature.id)

    def _feature(
        self, name: Name, sign: Sign, faces: Iterable[int], at: Point, volumes: Sequence[float]
    ) -> Feature:
        """`volumes` are the negative and the positive one."""
        plain = Feature(
            name.id, name.label, name.kind, sign, self._face_names(faces), at, volumes[0], volumes[1]
        )
        return replace(plain, group=name.group, broad_group=name.broad_group)


def _lumps_of(findings: Findings) -> dict[int, Sequence[int]]:
    return {each.name.id: each.lumps for each in findings.removed}


def _assembler(regioned: Regioned, store: Store) -> Assembler:
    return Assembler(regioned.findings.overlay, _lumps_of(regioned.findings), regioned.continued, store)
