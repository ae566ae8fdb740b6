"""A result in plain words: its headline, and what a reader must know besides."""

from collections.abc import Iterator

from ..model.answers import Answer
from ..model.physics import PHYSICS
from ..model.result import Result
from .amounts import amount, interval_text, value_text, with_spread
from .answers import TITLES, error_in, hidden_hot_spot, is_wide, ordered, place, verdict
from .figures import about, bounds, counted, number, percent, relative, total
from .handover import about_hot_spot, check_lines
from .mode_words import about_modes, frequencies
from .modes import judged_modes

STAND_IN = "These figures are those of a linear stand-in."


def headline(result: Result, required: float | None = None) -> str:
    """The line to read first. `required` is the least safety factor that the user accepts."""
    return " ".join(
        [*[STAND_IN] * bool(result.as_linear), *answer_sentences(result, required), simplification(result)]
    )


def answer_sentences(result: Result, required: float | None = None) -> list[str]:
    """The strength first, if it is known, and then the other answers."""
    sentences = [_strength(result, required)] if "safety_factor" in result.answers else []
    sentences += [frequencies(result)] if result.modes else []
    for name, answer in [] if result.modes else ordered(result):
        if name == "safety_factor" or (name == "stress" and sentences):
            continue
        where = None if sentences else place(result, answer)
        text = with_spread(answer) if result.check != "failed" else _roughly(answer)
        mean = f" (mean over {number(answer.averaged_over, 2)} mm)" if answer.averaged_over else ""
        sentences.append(f"{TITLES[name]} {text}{mean}{f', at {where}' if where else ''}.")
    if sentences and result.check == "failed":
        sentences.insert(0, "Not checked: these figures may be far off.")
    return sentences


def simplification(result: Result) -> str:
    """What can go, or else what its going does."""
    found = len(result.features)
    removed = sum(feature.state == "removed" for feature in result.features)
    figure = total(result)
    if not found:
        return "No features were found, so there is nothing to remove."
    if figure is None:
        return f"Found {counted(found, 'feature')}, of which {removed or 'none'} can be removed."
    if not removed:
        return "Every feature stays in the part."
    if result.answers and is_simplified_soundly(result):
        return f"{removed} of {found} features can go." if found > 1 else "Its one feature can go."
    if removed < found:
        which = f"{removed} of the {found} features"
    else:
        which = {1: "its one feature", 2: "both features"}.get(found, f"all {found} features")
    is_papers = result.error is None and not result.goal_scale
    is_rough = is_papers or result.check == "failed"
    error = f"an estimated error of {percent(figure)}" if is_rough else f"an error of {about(figure)}"
    error = f"an error of up to {percent(figure)}" if result.modes and not is_rough else error
    sentence = f"Removing {which} causes {error} {error_in(result)}"
    if result.check == "failed":
        return f"{sentence}, but it may be far more."
    return f"{sentence}, usually an overestimate." if is_papers else f"{sentence}."


def is_simplified_soundly(result: Result) -> bool:
    """Whether the tolerance holds, and no solve of the full part says otherwise."""
    return bool(result.converged) and _truth_agrees(result)


def details(result: Result) -> list[str]:
    """What a reader must know beside the answers, a sentence each. Warnings are in `result.warnings`."""
    topics = (_tolerance, _goal, _peaks, _hot_spot, _averages, _truth, about_modes, check_lines)
    return [sentence for topic in topics for sentence in topic(result)]


def advice(result: Result) -> Iterator[str]:
    """What the one who runs the study might do next."""
    if feature := hidden_hot_spot(result):
        by_stress = "" if result.by in ("stress", "safety_factor") else "judge by stress, or "
        yield f"To keep {feature.label} in the model, {by_stress}pin it as kept."
    if (
        result.answers
        and result.converged is False
        and result.check != "failed"
        and result.task == "estimate"
    ):
        yield "Adapt, to put back the features that matter."


def _strength(result: Result, required: float | None) -> str:
    answer, limit, found = result.answers["safety_factor"], required or 1.0, verdict(result)
    is_open = is_wide(answer) or "marginal" in (found, verdict(result, limit))
    figure = (interval_text(answer, limit) if is_open else "") or value_text(answer, limit)
    opening = {"yields": "THE PART YIELDS: safety", "marginal": "The part may yield: safety"}
    where = f", at {name}" if (name := place(result, answer)) else ""
    sentence = f"{opening.get(found or '', 'Safety')} factor {figure}{where}"
    if required is not None and answer.lower < required:
        how = "is" if answer.upper < required else "is probably" if answer.value < required else "may be"
        sentence += f", which {how} below the required {number(required, 6)}"
    return f"{sentence}."


def _roughly(answer: Answer) -> str:
    """With no ± share, which a failed check leaves open."""
    return interval_text(answer) if is_wide(answer) else f"about {value_text(answer)}"


def _truth_agrees(result: Result) -> bool:
    if result.modes and result.converged:
        shifts = (abs(result.modes[mode - 1].true_shift or 0) for mode in judged_modes(result))
        return max(shifts) <= (result.tolerance or 0)
    truth = None if result.goal_scale else relative(result, result.true_error)
    return truth is None or result.tolerance is None or (truth <= result.tolerance) == result.converged


def _tolerance(result: Result) -> Iterator[str]:
    if result.converged is None or result.tolerance is None or not result.features:
        return
    tolerance, side = f"the tolerance of {number(100 * result.tolerance)} %", {True: "within", False: "above"}
    error = f"The removed features' error {error_in(result)}"
    if result.check == "failed":
        yield f"{error} is not known to be within {tolerance}."
    elif not _truth_agrees(result):
        yield (
            f"{error} is estimated to be {side[result.converged]} {tolerance}, "
            f"but the true error is {side[not result.converged]} it."
        )
    elif any(feature.state == "removed" for feature in result.features):
        caveat = {"yields": ", but the part itself yields", "marginal": ", but the part itself may yield"}
        ending = caveat.get(verdict(result) or "", "") if result.converged else ""
        error_bounds = None if result.goal_scale else result.error
        size = bounds(result, error_bounds) if error_bounds else about(total(result) or 0)
        size = f"estimated at {percent(total(result))}" if result.error is None else size
        size = f"up to {percent(total(result))}, if no shifts cancel" if result.modes else size
        yield f"{error} is {size}: {side[result.converged]} {tolerance}{ending}."


def _goal(result: Result) -> Iterator[str]:
    if result.physics is None or result.goal is None:
        return
    physics = PHYSICS[result.physics]
    unit = physics.dimension.unit
    sentence = f"The chosen {physics.goal} is {amount(result.goal, unit, 4)} on the simplified part"
    if result.goal_change:
        way = "higher" if result.goal_change > 0 else "lower"
        sentence += f", and about {number(abs(result.goal_change), 2)} {unit} {way} on the full part"
        if interval := result.goal_change_bounds:
            sentence += f" (± {number(interval.upper - interval.value, 1)} {unit})"
    yield f"{sentence}."


def _peaks(result: Result) -> Iterator[str]:
    """The simplified part's own, for a result that has no answers."""
    if result.answers or result.physics is None:
        return
    physics = PHYSICS[result.physics]
    if result.peak is not None:
        peak = amount(result.peak, physics.dimension.unit, 4)
        yield f"The {physics.peak_title.lower()} of the simplified part is {peak}."
    if result.peak_stress is not None:
        yield (
            "Away from sharp inner corners and the edges of supports, "
            f"its peak von Mises stress is {amount(result.peak_stress, 'MPa')}."
        )
    if stresses := [(each.peak_stress, each.label) for each in result.features if each.peak_stress]:
        stress, label = max(stresses)
        yield f"Among the full part's features, the stress is highest at {label}: {amount(stress, 'MPa')}."


def _hot_spot(result: Result) -> Iterator[str]:
    if feature := hidden_hot_spot(result):
        yield about_hot_spot(feature)


def _averages(result: Result) -> Iterator[str]:
    stress = result.answers.get("stress")
    if (stress and stress.averaged_over) or any(each.averaged_over for each in result.features):
        yield (
            "A sharp inner corner or a support's edge has no finite peak stress. "
            "There the stress is the mean over the length that is given."
        )
    elif singular := sum(each.singular for each in result.features if not result.answers):
        yield (
            f"At {counted(singular, 'feature')} the stress peaks in a sharp inner corner or at "
            "a support, where it has no finite value."
        )


def _truth(result: Result) -> Iterator[str]:
    if (truth := relative(result, result.true_error)) is not None:
        yield f"A solve of the full part gives a true error of {percent(truth)} in the energy norm."
    if result.true_pressure_error is not None:
        yield f"The norm of the true error in the pressure is {number(result.true_pressure_error)}."
