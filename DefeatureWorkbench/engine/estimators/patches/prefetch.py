"""Makes patches before they are asked for."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from ...meshing.quadrature import FeatureQuadrature
from .cutter import Cutter
from .growth import first_extent


def first_patches(features: Sequence[FeatureQuadrature], cutter: Cutter) -> Iterator[Callable[[], object]]:
    """Steps for `Executor.prefetch`, which mesh the first patch of each feature. The largest come first."""
    volumes = {each.body.family: each.volume for each in features}  # so that copies stay in order
    for feature in sorted(features, key=lambda each: -volumes[each.body.family]):
        yield partial(cutter.patch, [feature], first_extent([feature]))
