"""Makes patches before they are asked for, in steps for `meanwhile`."""

from collections.abc import Iterator

from ..study import Study
from .cut import Cut
from .measure import FIRST_MARGIN


class Ahead:
    """Each `yield` is a place to stop."""

    def __init__(self, study: Study, present: frozenset[int]) -> None:
        self._study, self._present = study, present
        self._cuts: list[Cut] = []

    def cutting(self) -> Iterator[None]:
        """OCCT holds the interpreter, so this goes beside gmsh alone. Large features matter most."""
        study = self._study
        absent = study.absent(self._present)  # measures them all
        if study.settings.criterion == "sharp":
            volumes = {each.body.family: each.volume for each in absent}  # so that copies stay in order
            for outline in sorted(absent, key=lambda each: -volumes[each.body.family]):
                yield
                cut = Cut(study, [outline], self._present, FIRST_MARGIN * outline.width)
                cut.prepare()
                self._cuts.append(cut)

    def meshing(self) -> Iterator[None]:
        """Of those that have been cut."""
        for cut in self._cuts:
            yield
            cut.meshes()
