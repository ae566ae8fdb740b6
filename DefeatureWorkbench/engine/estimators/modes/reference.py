"""The modes of the whole part with and without its features, on one mesh that conforms to them all."""

from collections.abc import Collection

import numpy as np

from ...analyses.modal import Modes, products, solve_modal
from ...arrays import Floats
from ...discretisation.mesh_pair import MeshPair, Submesh
from ...fem.field import Field
from ...runtime.lazy import lazy

LOCKED = 0.9  # a frequency on a finer mesh, over that on this one


class ReferenceModes:
    """Two solves on it share most of their mesh error, which cancels in the shifts."""

    def __init__(self, meshes: MeshPair, absent: frozenset[int], coarse: Modes) -> None:
        """`coarse` are the modes of the part that lacks these features, on another mesh."""
        self._meshes, self._coarse, self._first_absent = meshes, coarse, absent
        self._solved: dict[frozenset[int], tuple[Submesh, Modes]] = {}

    @lazy
    def full(self) -> Modes:
        return self._from(self._first_absent, frozenset())[1]

    def shifts(self, absent: frozenset[int], finer: Modes) -> Floats:
        """From the part that lacks these features to the full one, whose modes on a finer mesh are given.

        What that mesh changes by far more than a mesh usually does is a thin wall's mode.
        """
        same = self.full.frequencies
        full = finer.frequencies if (finer.frequencies < LOCKED * same).any() else same
        return full / self._lacking(absent)[1].frequencies - 1

    def shifts_alone(self, feature: int, absent: frozenset[int]) -> Floats:
        """From that same part to the one that has this feature back."""
        return (
            self._from(absent, absent - {feature})[1].frequencies / self._lacking(absent)[1].frequencies - 1
        )

    def mixes(self, absent: frozenset[int], finer: Modes) -> Floats:
        """As in Prediction, of the full part's modes on a finer mesh."""
        (submesh, modes), wanted = self._lacking(absent), finer.shapes[: finer.count]
        carried = [self._meshes.carried(each, self._meshes.with_all, submesh) for each in self.full.shapes]
        on_this_mesh = products(wanted, finer.mass, self.full.sampled(finer.system.mesh.points))
        return on_this_mesh @ products(np.array(carried), modes.mass, modes.shapes[: modes.followed])

    def _lacking(self, absent: frozenset[int]) -> tuple[Submesh, Modes]:
        if absent not in self._solved:
            if absent == self._first_absent:
                submesh = self._meshes.lacking(absent)
                self._solved[absent] = (
                    submesh,
                    self._on(submesh, self._coarse.sampled(submesh.system.mesh.points)),
                )
            else:
                self._solved = {each: self._lacking(each) for each in [self._first_absent]} | {
                    absent: self._from(self._first_absent, absent)
                }
        return self._solved[absent]

    def _from(self, known: frozenset[int], absent: Collection[int]) -> tuple[Submesh, Modes]:
        """The part that lacks some features, from the modes of one that lacks more."""
        (source, modes), target = self._lacking(known), self._meshes.lacking(absent)
        fields, loading = (Field(source.system, each) for each in modes.shapes), modes.equations.loading
        guess = [self._meshes.extended(field, loading, source, target).values for field in fields]
        return target, self._on(target, np.array(guess))

    def _on(self, submesh: Submesh, guess: Floats) -> Modes:
        return solve_modal(
            submesh.system, self._coarse.equations.loading, self._coarse.count, guess, is_strict=True
        )
