"""The one notice of the Result page."""

from collections.abc import Callable, Collection

from ...model.result import Result
from ...report.answers import hidden_hot_spot, verdict
from ..qt import translate
from ..widgets import NOTE, WARNING, Banner, tooltip
from .cures import cure_for, without_flags

_LONGEST = 120  # characters; Details has the warnings in full
# Words by which the engine's warnings are known.
_OF_THE_MESH = "The mesh limits"
_OF_YIELD = "yield strength"


class Notice(Banner):
    """Says what matters most beside the answers, and offers its cure if it has one."""

    def __init__(
        self, show_details: Callable[[], None], solve_again: Callable[..., None], keep: Callable[[int], None]
    ) -> None:
        super().__init__(WARNING)
        self._show_details, self._solve_again, self._keep = show_details, solve_again, keep

    def present(self, result: Result, decided: Collection[int]) -> None:
        """`decided` are the features that the user has ticked or pinned."""
        is_on_card = verdict(result) in ("yields", "marginal")
        warnings = map(without_flags, result.warnings)
        first, *others = [each for each in warnings if not (is_on_card and _OF_YIELD in each)] or [""]
        is_cut = len(first) > _LONGEST
        text = f"{first[:_LONGEST].rsplit(' ', 1)[0]}…" if is_cut else first
        text = text.replace(" %", "\N{NBSP}%")
        self.setToolTip(tooltip(first, *others) if first else "")
        hot = hidden_hot_spot(result)
        curable = next(filter(cure_for, result.warnings), "")  # a missing joint outweighs a coarse mesh
        if cure := cure_for(curable):
            self.say(without_flags(curable), cure.text, lambda: self._solve_again(**{cure.keyword: True}))
        elif first.startswith(_OF_THE_MESH) and (size := result.suggested_mesh_size):
            rounded = float(f"{size:.2g}")
            self.say(text, translate("Defeature", "Refine"), lambda: self._solve_again(mesh_size=rounded))
        elif not first and result.converged and hot and hot.id not in decided:
            text = translate("Defeature", "The stress peaks at {}, which the simplified part lacks.")
            self.say(
                text.format(hot.label), translate("Defeature", "Keep it"), lambda: self._keep(hot.id), NOTE
            )
        else:
            self.say(text, translate("Defeature", "More") * (is_cut or bool(others)), self._show_details)
