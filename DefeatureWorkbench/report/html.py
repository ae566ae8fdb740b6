"""The one-file HTML report: the answers for a reviewer first, and the method for the analyst last."""

from collections.abc import Iterator
from datetime import date
from pathlib import PurePath
from xml.etree.ElementTree import Element

from ..model.part import Part
from ..model.problem import Problem
from ..model.result import Result
from .answers import error_in
from .assumptions import assumptions, versions
from .colours import HELD, KEPT, LOADED, MATERIALS, NEUTRAL, SCALE, UNRATED, feature_colour
from .conditions import load_rows
from .field_pictures import field_pictures, mode_pictures
from .figures import percent, ranked
from .markup import Cell, bullets, figures, legend, page, swatch, table, tag
from .pictures import Pictures
from .plots import plots
from .review import caveats, conclusion
from .solids import named, solids_by_material
from .summary import answer_rows, reaction_rows
from .table import Column, columns, explanation
from .words import STAND_IN, advice, answer_sentences, details, simplification
from .workings import workings

_MOST_CASES = 6  # that get pictures
_HELD = {
    "elasticity": "a support",
    "frequency": "a support",
    "thermal_stress": "a support or a given temperature",
}


def html_page(result: Result, part: Part, problem: Problem | None, required: float | None = None) -> str:
    """`required` is the least safety factor that the user accepts."""
    pictures = Pictures(result, part, has_cases=bool(problem and len(problem.cases) > 1))
    content = [
        *_stand_in(result),
        *_answers(result, problem, required),
        *_solution(result, pictures),
        *(_loads(result, problem, pictures) if problem else ()),
        *_features(result, pictures),
        *_assumptions(result, part, problem, pictures),
        *_for_the_analyst(result),
        tag("footer", f"Written on {date.today().isoformat()} with {versions()}."),
    ]
    return page(f"Defeature report: {PurePath(result.source).name}", content)


def _stand_in(result: Result) -> Iterator[Element]:
    if result.as_linear:
        yield tag("div", tag("strong", STAND_IN), bullets(result.as_linear), css="warning")


def _answers(result: Result, problem: Problem | None, required: float | None) -> Iterator[Element]:
    sentences = (*answer_sentences(result, required), simplification(result))
    yield tag("p", *(cell for each in sentences for cell in (tag("span", each), " ")), css="headline")
    if problem and (found := conclusion(result, problem, required)):
        yield tag("p", tag("strong", found.verdict), f" {found.reason}", css=f"verdict {found.tone}")
    yield from (tag("p", caveat, css="warning") for caveat in caveats(result))
    if rows := list(answer_rows(result, required or 1.0, bool(problem and len(problem.cases) > 1))):
        yield table(("Of the full part", "Value", "Interval", "Where"), rows, numeric=(1, 2))
    if result.answers:
        yield tag("p", "Each interval allows for both the removed features and the mesh.", css="note")
    if found_besides := details(result):
        yield bullets(found_besides)


def _solution(result: Result, pictures: Pictures) -> Iterator[Element]:
    if result.surface is None:
        yield from (tag("h2", "The simplified part"), figures(pictures.simplified()))
    elif result.modes:
        yield from (tag("h2", "The mode shapes"), figures(mode_pictures(result, pictures)))
    else:
        yield from (tag("h2", "The solution"), figures(field_pictures(result, pictures)))


def _loads(result: Result, problem: Problem, pictures: Pictures) -> Iterator[Element]:
    yield tag("h2", "Supports" if problem.modes else "Supports and loads")
    if problem.modes and not problem.cases[0].conditions:
        yield tag("p", "None: the part is free.")
        return
    marks = [(_HELD.get(problem.physics, "a given value"), HELD), ("a load", LOADED)]
    yield legend("Marked:", marks[:1] if problem.modes else marks)
    yield figures(each for case in problem.cases[:_MOST_CASES] for each in pictures.loads(problem, case))
    yield table(("", "Load case", "Name", "What acts"), list(load_rows(problem)))
    if rows := list(reaction_rows(result)):
        yield table(("Reaction at", "Force (x; y; z)", "Moment about its centre", "Heat"), rows, (1, 2, 3))


def _features(result: Result, pictures: Pictures) -> Iterator[Element]:
    yield tag("h2", "Features")
    if not result.features:
        yield tag("p", "None were found.")
        return
    rated = [(percent(share), colour) for share, colour in SCALE]
    is_rated = result.physics is not None
    entries = rated if is_rated else [("can be removed", UNRATED)]
    yield legend(
        f"Error {error_in(result)} without each:" * is_rated,
        [*entries, ("kept", KEPT), ("not a feature", NEUTRAL)],
    )
    yield figures(pictures.features())
    shown = [column for column in columns(result) if not column.is_detail]
    yield _feature_table(result, shown)
    yield tag("p", explanation(result, shown), css="note")


def _assumptions(
    result: Result, part: Part, problem: Problem | None, pictures: Pictures
) -> Iterator[Element]:
    yield tag("h2", "Assumptions")
    rows = assumptions(result, part, problem, pictures.solids)
    yield tag("table", *(tag("tr", tag("th", topic), tag("td", text)) for topic, text in rows))
    if problem and 1 < len(materials := solids_by_material(problem, pictures.solids)) <= len(MATERIALS):
        names = (material.name or named(part, solids) for material, solids in materials.items())
        yield legend("Materials:", zip(names, MATERIALS, strict=False))
        yield figures(pictures.materials(zip(materials.values(), MATERIALS, strict=False)))


def _for_the_analyst(result: Result) -> Iterator[Element]:
    shown = caveats(result)
    sentences = [*(each for each in result.warnings if each not in shown), *advice(result), *workings(result)]
    if sentences:
        yield from (tag("h2", "For the analyst"), bullets(sentences), figures(plots(result).items()))
    if more := [column for column in columns(result) if column.is_detail]:
        yield _feature_table(result, [columns(result)[0], *more])
        yield tag("p", explanation(result, more), css="note")


def _feature_table(result: Result, shown: list[Column]) -> Element:
    colours = (swatch(feature_colour(result, feature)) for feature in ranked(result))
    marks: list[Cell] = [tag("span", f"{row} ", colour) for row, colour in enumerate(colours, 1)]
    marks += [""] * len(result.nested)
    rows: list[list[Cell]] = [
        [mark, *(column.cells[row] for column in shown)] for row, mark in enumerate(marks)
    ]
    numeric = [0, *(index for index, column in enumerate(shown, 1) if column.numeric)]
    return table(["", *(column.title for column in shown)], rows, numeric)
