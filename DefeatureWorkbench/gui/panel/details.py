"""The figures in Details: rows of a title and a value, under headings. A value may have a second line."""

import math
from collections.abc import Iterator

from ...model.answers import Reaction, frequency_name
from ...model.physics import ELASTICITY, PHYSICS
from ...model.result import CalculixCheck, Result
from ...report.answers import is_weakest_at_peak, ordered, place
from ...report.figures import relative, total
from .. import answer_words, sentences
from ..qt import QT_TRANSLATE_NOOP, translate
from ..sentences import term
from ..units import MOMENT, number, percent, quantity, stress, vector

Rows = list[tuple[str, str]]

_CHECKS = {
    "patches": QT_TRANSLATE_NOOP("Defeature", "Between the local solves"),
    "full part": QT_TRANSLATE_NOOP("Defeature", "On the full part"),
    "failed": QT_TRANSLATE_NOOP("Defeature", "No; see the warnings"),
}


def sections(result: Result) -> dict[str, Rows]:
    """Only the figures that the result has."""
    found = {
        translate("Defeature", "The full part"): [*_answers(result), *_part(result)],
        translate("Defeature", "Reactions"): [
            row for each in result.reactions for row in _reaction(result, each)
        ],
        translate("Defeature", "The simplified part"): _simplification(result),
        translate("Defeature", "The mesh"): _mesh(result),
    }
    filled = {heading: [row for row in rows if row[1]] for heading, rows in found.items()}
    return {heading: rows for heading, rows in filled.items() if rows}


def _answers(result: Result) -> Iterator[tuple[str, str]]:
    has_cases = sentences.has_load_cases(result)
    for name, answer in ordered(result):
        notes = [answer_words.interval(name, answer) * (not answer_words.is_prescribed(answer))]
        if name != "safety_factor" or not is_weakest_at_peak(result):
            where = " ".join(filter(None, (place(result, answer), answer.at and vector(answer.at, "mm"))))
            notes += [
                answer_words.mean_over(answer),
                translate("Defeature", "at {}").format(where) * bool(where),
            ]
        value = answer_words.amount(name, answer, answer.value)
        yield (
            answer_words.title(name),
            f"{value}\n{', '.join(filter(None, (*notes, answer.case * has_cases)))}",
        )


def _part(result: Result) -> Rows:
    return [
        (translate("Defeature", "Mass"), _amount(result.mass, "kg")),
        (translate("Defeature", "Rigid modes, left out"), str(result.rigid_modes or "")),
        _size(result, result.volume),
    ]


def _reaction(result: Result, reaction: Reaction) -> Iterator[tuple[str, str]]:
    has_cases = sentences.has_load_cases(result)
    title = f"{reaction.support}, {reaction.case}" if has_cases else reaction.support
    force = max(math.hypot(*each.force or ()) for each in result.reactions)
    # A moment that should be zero is round-off beside the forces across the part.
    moment = max(math.hypot(*reaction.moment or ()), force * result.volume ** (1 / result.dimension))
    lines = (
        vector(reaction.force, "N", force) if reaction.force else "",
        vector(reaction.moment, MOMENT, moment) if reaction.moment else "",
        _amount(reaction.heat, "mW"),
    )
    yield title, "\n".join(filter(None, lines))


def _simplification(result: Result) -> Rows:
    physics = PHYSICS[result.physics or ELASTICITY.name]
    unit, checked = physics.dimension.unit, None if result.check == "failed" else result.error
    has_stress = result.peak_stress is not None and "stress" not in result.answers
    return [
        (translate("Defeature", "Error in the {}").format(sentences.judged(result)), percent(total(result))),
        (translate("Defeature", "Bounds, energy norm"), sentences.span(result, checked) if checked else ""),
        (translate("Defeature", "Checked"), term(_CHECKS[result.check]) if result.check else ""),
        (translate("Defeature", "Paper's estimator"), percent(relative(result, result.estimate))),
        (translate("Defeature", "True error"), percent(relative(result, result.true_error))),
        (
            translate("Defeature", "Change in {}").format(term(result.change_of or "")),
            sentences.change(result),
        ),
        (translate("Defeature", "Chosen mean"), _amount(result.goal, unit)),
        (term(physics.peak_title), _amount(result.peak, unit)),
        *_shifts(result),
        *(
            (f"{_checked(each)}, CalculiX", _amount(each.calculix, physics.peak_unit))
            for each in result.calculix
        ),
        (answer_words.title("stress"), stress(result.peak_stress or 0.0) * has_stress),
        _size(result, result.simplified_volume),
    ]


def _shifts(result: Result) -> Iterator[tuple[str, str]]:
    """Each mode's frequency there, and how all the features change it."""
    for (name, answer), mode in zip(ordered(result), result.modes, strict=False):
        shift = translate("Defeature", "{} with all features").format(percent(mode.shift.value, signed=True))
        yield answer_words.title(name), f"{_amount(answer.simplified, answer.unit)}\n{shift}"


def _checked(check: CalculixCheck) -> str:
    return answer_words.title(frequency_name(check.mode)) if check.mode else term(check.quantity)


def _mesh(result: Result) -> Rows:
    return [
        (translate("Defeature", "Mesh error, energy norm"), percent(relative(result, result.mesh_error))),
        (translate("Defeature", "Largest cells"), _amount(result.mesh_size, "mm", 3)),
        (translate("Defeature", "Unknowns"), number(result.unknowns, 9) if result.unknowns else ""),
    ]


def _size(result: Result, size: float) -> tuple[str, str]:
    title = translate("Defeature", "Volume") if result.dimension == 3 else translate("Defeature", "Area")
    return title, _amount(size, f"mm^{result.dimension}")


def _amount(value: float | None, unit: str, digits: int = 4) -> str:
    return "" if value is None else quantity(value, unit, digits)
