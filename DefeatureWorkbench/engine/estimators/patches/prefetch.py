"""Makes patches before they are asked for, in steps for `Executor.prefetch`."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ...meshing.quadrature import FeatureQuadrature
from .cutter import Cutter, Lineage
from .growth import first_extent


class Prefetch:
    """The first patch of each feature, cut while the part is meshed and meshed while it is solved."""

    def __init__(self, cutter: Cutter, features: Sequence[FeatureQuadrature]) -> None:
        self._cutter, self._features = cutter, features
        self._unmeshed: list[Lineage] = []

    def cutting(self) -> Iterator[Callable[[], object]]:
        """A step for each feature, the largest first. OCCT holds the interpreter, so run them beside gmsh."""
        volumes = {each.body.family: each.volume for each in self._features}  # so that copies stay in order
        for feature in sorted(self._features, key=lambda each: -volumes[each.body.family]):
            yield partial(self._cut, feature)

    def meshing(self) -> Iterator[Callable[[], object]]:
        """A step for each patch that `cutting` has got to. That is none if the part's mesh was stored."""
        for lineage in self._unmeshed:
            yield partial(self._cutter.meshed, lineage)

    def _cut(self, feature: FeatureQuadrature) -> None:
        lineage = self._cutter.lineage([feature], first_extent([feature]))
        self._cutter.excerpt(lineage[0])
        self._unmeshed.append(lineage)
