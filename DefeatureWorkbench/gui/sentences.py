"""A result in the user's language and units. Each text is whole, so that it can be translated."""

from collections.abc import Collection, Iterator, Sequence

from ..model.physics import ELASTICITY, PHYSICS
from ..model.result import Bounds, CalculixCheck, Feature, Result
from ..report import answers
from ..report.figures import bounds, partners, share
from . import answer_words
from .preview import predicted_with
from .qt import QT_TRANSLATE_NOOP, translate
from .units import HERTZ, difference, localised, percent, quantity, stress

# The engine's words that the window shows, marked for translation. Each physics marks its own.
TERMS = (
    QT_TRANSLATE_NOOP("Defeature", "hole"),
    QT_TRANSLATE_NOOP("Defeature", "round"),
    QT_TRANSLATE_NOOP("Defeature", "chamfer"),
    QT_TRANSLATE_NOOP("Defeature", "text"),
    QT_TRANSLATE_NOOP("Defeature", "pocket"),
    QT_TRANSLATE_NOOP("Defeature", "boss"),
    QT_TRANSLATE_NOOP("Defeature", "other"),
)
# The field that each physics' energy norm measures.
_FIELDS = {
    "elasticity": QT_TRANSLATE_NOOP("Defeature", "stress field"),
    "thermal_stress": QT_TRANSLATE_NOOP("Defeature", "stress field"),
    "heat": QT_TRANSLATE_NOOP("Defeature", "heat flux field"),
    "stokes": QT_TRANSLATE_NOOP("Defeature", "flow field"),
}
_OUTDATED = {
    "part": QT_TRANSLATE_NOOP("Defeature", "Out of date: the part has changed."),
    "loads": QT_TRANSLATE_NOOP("Defeature", "Out of date: the loads have changed."),
    "pins": QT_TRANSLATE_NOOP("Defeature", "Out of date: the pins have changed."),
    "settings": QT_TRANSLATE_NOOP("Defeature", "Out of date: the settings have changed."),
}


def term(word: str) -> str:
    return translate("Defeature", word)


def outdated(changed: Collection[str]) -> str:
    return next((translate("Defeature", text) for name, text in _OUTDATED.items() if name in changed), "")


def stand_in(result: Result) -> str:
    """What a linear stand-in has replaced. Empty if there is none."""
    opening = translate("Defeature", "These figures are those of a linear stand-in.")
    return " ".join((opening, *result.as_linear)) if result.as_linear else ""


def judged(result: Result) -> str:
    """The quantity that the errors and the tolerance are shares of."""
    return term(answers.judged_quantity(result) or _FIELDS[result.physics or ELASTICITY.name])


def has_load_cases(result: Result) -> bool:
    """Whether its figures come from several, so that each must name its own."""
    cases = {each.case for each in result.answers.values()} | {each.case for each in result.reactions}
    return len(cases.union([result.surface.case] if result.surface else []) - {""}) > 1


def can_go(result: Result, present: Collection[int], is_solved: bool) -> str:
    """`present` are the features that the tolerance needs; `is_solved`, whether that has been tried."""
    found, gone = len(result.features), len(_absent(result, present))
    if not found or result.check == "failed":
        return ""
    if not gone:
        return translate("Defeature", "No feature can go.")
    if gone == found == 1:
        return translate("Defeature", "Its one feature can go.")
    if gone == found == 2:
        return translate("Defeature", "Both features can go.")
    if gone == found:
        return translate("Defeature", "All {} features can go.").format(found)
    if is_solved:
        return translate("Defeature", "{gone} of {found} features can go.").format(gone=gone, found=found)
    return translate("Defeature", "About {gone} of {found} features can go.").format(gone=gone, found=found)


def headline(result: Result, present: Collection[int]) -> str:
    """For the part with these features put back."""
    found = len(result.features)
    removed = len(_absent(result, present))
    error = predicted_with(result, present)
    if not found:
        text = translate("Defeature", "No features were found: the part is as simple as it gets.")
    elif not removed:
        text = translate("Defeature", "Every feature stays in the part, so the result does not change.")
    elif error is None:
        text = translate("Defeature", "Features found: {found}. To be removed: {removed}.")
    elif result.check == "failed":
        text = translate(
            "Defeature", "The features change the {what} by an estimated {error}, or by far more."
        )
    elif result.modes:
        text = translate("Defeature", "Without the unticked features, the {what} may be off by {error}.")
    elif found == 1:
        text = translate("Defeature", "Removing this feature changes the {what} by about {error}.")
    elif removed == found:
        text = translate("Defeature", "Removing all {found} features changes the {what} by about {error}.")
    else:
        text = translate(
            "Defeature", "Removing {removed} of the {found} features changes the {what} by about {error}."
        )
    return text.format(found=found, removed=removed, what=judged(result), error=percent(error))


def verdict(result: Result, is_within: bool, more: int) -> str:
    """`more` is how many further features it takes to meet the tolerance."""
    if more > 0:
        return translate("Defeature", "Adapt would put back about {}.").format(more)
    if not is_within:
        return translate("Defeature", "That is above the tolerance.")
    if result.check == "failed":
        return translate("Defeature", "That is not known to be within the tolerance.")
    return {
        "yields": translate("Defeature", "That is within the tolerance, but the part yields."),
        "marginal": translate("Defeature", "That is within the tolerance, but the part may yield."),
    }.get(answers.verdict(result) or "", translate("Defeature", "That is within the tolerance."))


def meaning(result: Result) -> str:
    """What the solved error is, in an engineer's terms."""
    if result.goal is not None and result.goal_change is not None:
        text = translate("Defeature", "The chosen mean is {goal}, and changes by {change} with all features.")
        unit = PHYSICS[result.physics or ELASTICITY.name].dimension.unit
        shift = "+" * (result.goal_change > 0) + difference(result.goal_change, unit, 2)
        return text.format(goal=quantity(result.goal, unit, 4), change=shift)
    if result.change and result.change_of and not result.answers:
        text = translate("Defeature", "With all features, the {quantity} changes by {change}.")
        return text.format(quantity=term(result.change_of), change=change(result))
    if result.error is None and result.estimate and result.check != "failed":
        return translate("Defeature", "The paper's estimator is usually 2 to 9 times too high.")
    return ""


def checks(found: Sequence[CalculixCheck], physics_name: str | None) -> Iterator[str]:
    """CalculiX's answers beside ours, a sentence for each load case."""
    physics = PHYSICS[physics_name or ELASTICITY.name]
    text = translate("Defeature", "{what}: {theirs} by CalculiX, {ours} here ({difference}).")
    if physics.is_relative:
        text = translate("Defeature", "{what}: {theirs} by CalculiX, {ours} here ({difference} of the rise).")
    if modes := [each for each in found if each.mode]:
        text = translate(
            "Defeature", "CalculiX's frequencies are within {most} of ours. Its lowest is {lowest}."
        )
        most = max(abs(each.difference) for each in modes)
        yield text.format(most=percent(most), lowest=quantity(modes[0].calculix, physics.peak_unit, 4))
        return
    for check in found:
        like = None if physics.is_relative else check.ours
        theirs, ours = (
            quantity(each, physics.dimension.unit, 4, like) for each in (check.calculix, check.ours)
        )
        what = term(check.quantity) + f", {check.analysis}" * (len(found) > 1)
        yield text.format(what=what, theirs=theirs, ours=ours, difference=percent(check.difference, True))


def acts_with(result: Result, feature: Feature, most: int) -> str:
    """The names of the features that it acts with, or of the first few and the number of the others."""
    labels, more = partners(result, feature, most)
    return " ".join([", ".join(labels), f"+{more}" if more else ""]).strip()


def feature_lines(result: Result, feature: Feature) -> Iterator[str]:
    size = quantity(feature.negative_volume + feature.positive_volume, f"mm^{result.dimension}")
    if feature.id in result.nested_ids:
        yield feature.label
        yield translate(
            "Defeature", "It has an error of its own once the feature that it is on stays or is back."
        )
    else:
        yield f"{feature.label}: {term(feature.kind)}, {size}"
    if feature.reason:
        yield translate("Defeature", "Kept: {}").format(feature.reason)
    for mode, shift in enumerate(feature.shifts, 1):
        text = translate("Defeature", "Mode {mode}: {shift}, from stiffness {stiffness} and mass {mass}")
        whole, stiffness, mass = (
            percent(each, signed=True) for each in (shift.value, shift.stiffness, shift.mass)
        )
        yield text.format(mode=mode, shift=whole, stiffness=stiffness, mass=mass)
    if feature.own_frequency:
        text = translate("Defeature", "It has a mode of its own, near {}.")
        yield text.format(quantity(feature.own_frequency, HERTZ))
    if share(result, feature) is not None and not feature.shifts:
        yield translate("Defeature", "Error if removed: {}").format(percent(share(result, feature)))
    if feature.acts_with:
        text = translate("Defeature", "That is alone. Together with {others}, its share is {error}.")
        yield text.format(others=acts_with(result, feature, 4), error=percent(feature.joint_share))
    if feature.screened and result.check == "full part":
        yield translate("Defeature", "It had no local solve, so this figure is rough.")
    elif feature.screened:
        yield translate("Defeature", "It had no local solve, so this is the paper's higher estimate.")
    elif feature.error is not None:
        yield translate("Defeature", "Bounds in the energy norm: {}").format(span(result, feature.error))
    if feature.change is not None and result.change_of:
        text = translate("Defeature", "With it, the {quantity} changes by {change}.")
        yield text.format(quantity=term(result.change_of), change=percent(feature.change, signed=True))
    if feature.peak_stress is not None:
        yield translate("Defeature", "Peak stress: {}").format(stress(feature.peak_stress))
    if feature.averaged_over:
        text = translate("Defeature", "That is the mean over {}, at a sharp corner or a support's edge.")
        yield text.format(answer_words.length(feature.averaged_over))
    elif feature.singular and feature.peak_stress is None:
        yield translate("Defeature", "The stress peaks in a sharp inner corner, and has no finite value.")
    if feature.safety_factor is not None:
        yield translate("Defeature", "Safety factor: {}").format(answer_words.feature_safety(feature))


def change(result: Result) -> str:
    """With its interval, unless that is within a tenth of it."""
    interval = result.change_bounds
    if interval and interval.upper - interval.value > abs(interval.value) / 10 and abs(interval.value) > 1e-3:
        spread = percent(interval.upper - interval.value)
        return f"{percent(interval.value, signed=True)} \N{PLUS-MINUS SIGN} {spread}"
    return percent(result.change, signed=True)


def span(result: Result, error: Bounds) -> str:
    return localised(bounds(result, error).replace(" to ", "\N{EN DASH}"))  # which needs no translation


def _absent(result: Result, present: Collection[int]) -> list[Feature]:
    return [each for each in result.features if each.state != "kept" and each.id not in present]
