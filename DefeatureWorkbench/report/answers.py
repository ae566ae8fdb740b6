"""How to read a result's answers, in any units and any language: their order, their places, the verdict."""

from typing import Literal

from ..model.answers import Answer, AnswerName, mode_of
from ..model.physics import PHYSICS
from ..model.result import Feature, Result
from ..model.translatable import QT_TRANSLATE_NOOP

# "marginal": the interval straddles the limit. "unchecked": it is above, but cannot be trusted.
Strength = Literal["holds", "marginal", "yields", "unchecked"]

TITLES: dict[AnswerName, str] = {
    "safety_factor": QT_TRANSLATE_NOOP("Defeature", "Safety factor"),
    "stress": QT_TRANSLATE_NOOP("Defeature", "Peak stress"),
    "displacement": QT_TRANSLATE_NOOP("Defeature", "Deflection"),
    "temperature": QT_TRANSLATE_NOOP("Defeature", "Highest temperature"),
    "pressure_drop": QT_TRANSLATE_NOOP("Defeature", "Pressure drop"),
    "flow_rate": QT_TRANSLATE_NOOP("Defeature", "Flow rate"),
}
MODE_TITLE = QT_TRANSLATE_NOOP("Defeature", "Mode {}")
_FREQUENCIES = QT_TRANSLATE_NOOP("Defeature", "frequencies")
_FREQUENCY = QT_TRANSLATE_NOOP("Defeature", "chosen frequency")
# What the tolerance is a share of, for each answer that can be judged by.
_JUDGED: dict[str, str] = {
    "safety_factor": QT_TRANSLATE_NOOP("Defeature", "peak stress"),
    "stress": QT_TRANSLATE_NOOP("Defeature", "peak stress"),
    "displacement": QT_TRANSLATE_NOOP("Defeature", "deflection"),
    "temperature": QT_TRANSLATE_NOOP("Defeature", "temperature rise"),
    "pressure_drop": QT_TRANSLATE_NOOP("Defeature", "pressure drop"),
    "flow_rate": QT_TRANSLATE_NOOP("Defeature", "flow rate"),
}
_WIDE = 0.25  # a spread, from which the value alone would mislead


def ordered(result: Result) -> list[tuple[AnswerName, Answer]]:
    """The answers, the one to read first coming first."""
    names = PHYSICS[result.physics].answers if result.physics and not result.modes else tuple(result.answers)
    return [(name, result.answers[name]) for name in names if name in result.answers]


def title(name: AnswerName) -> str:
    return MODE_TITLE.format(mode) if (mode := mode_of(name)) else TITLES[name]


def feature_of(result: Result, answer: Answer) -> Feature | None:
    return next((feature for feature in result.features if feature.id == answer.feature), None)


def place(result: Result, answer: Answer) -> str | None:
    """The label of the feature that the answer lies on, or else the name of its face."""
    feature = feature_of(result, answer)
    return answer.face if feature is None else feature.label


def verdict(result: Result, limit: float = 1.0) -> Strength | None:
    """How the safety factor's interval lies to the limit. None if there is no safety factor."""
    factor = result.answers.get("safety_factor")
    if factor is None:
        return None
    if factor.upper < limit:
        return "yields"
    if factor.lower < limit:
        return "marginal"
    return "unchecked" if result.check == "failed" else "holds"


def judged_quantity(result: Result) -> str | None:
    """What the result's errors and its tolerance are shares of. None for the energy norm."""
    if not (result.goal_scale and result.physics):
        return None
    if result.modes:
        return _FREQUENCY if mode_of(result.by) else _FREQUENCIES
    return _JUDGED.get(result.by, PHYSICS[result.physics].judged)


def error_in(result: Result) -> str:
    """As in "an error of 3 % in the peak stress"."""
    return f"in the {judged_quantity(result) or 'energy norm'}"


def is_wide(answer: Answer) -> bool:
    """Whether the interval must be shown in place of the value and its ± share."""
    return not answer.spread <= _WIDE


def has_stress(result: Result) -> bool:
    """Whether its physics is elasticity, alone or coupled."""
    return result.physics is not None and "stress" in PHYSICS[result.physics].answers


def is_weakest_at_peak(result: Result) -> bool:
    """With several materials, the least safety factor may lie elsewhere than the peak stress."""
    factor, stress = result.answers.get("safety_factor"), result.answers.get("stress")
    return factor is not None and stress is not None and (factor.at, factor.case) == (stress.at, stress.case)


def peak_stress(result: Result) -> float | None:
    """The one peak stress to show: the full part's, or else the simplified part's."""
    return result.answers["stress"].value if "stress" in result.answers else result.peak_stress


def hidden_hot_spot(result: Result) -> Feature | None:
    """The removed feature at which the full part's stress peaks. The simplified model will not show that."""
    feature = feature_of(result, result.answers["stress"]) if "stress" in result.answers else None
    return feature if feature is not None and feature.state == "removed" else None
