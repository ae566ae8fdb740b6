"""The one-file HTML report. It is built as a tree, so no user's text can become markup."""

import base64
import io
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import PurePath
from typing import Any
from xml.etree.ElementTree import Element, tostring

from ..model.part import Part
from ..model.problem import Problem
from ..model.result import Result
from .assumptions import assumptions, versions
from .colours import HELD, KEPT, LOADED, NEUTRAL, SCALE, UNRATED, Colour, feature_colour, hex_code
from .figures import percent, ranked
from .pictures import Pictures
from .plots import plots
from .table import columns
from .words import details, headline

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2129; background: white; max-width: 68rem;
       margin: 2rem auto; padding: 0 1rem; print-color-adjust: exact }
h1 { font-size: 1rem; font-weight: normal; color: #5a6270; margin: 0; overflow-wrap: anywhere }
h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; break-after: avoid }
.headline { font-size: 1.6rem; font-weight: 600; line-height: 1.25; margin: .4rem 0 1rem }
.warning { background: #fff4d6; border-left: 4px solid #d98a00; padding: .4rem .8rem; margin: .4rem 0 }
.figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(23rem, 100%), 1fr)); gap: 1rem }
figure { margin: 0; break-inside: avoid }
img { width: 100% }
figcaption, footer { color: #5a6270; font-size: .9rem }
footer { margin-top: 2rem }
.legend span { margin-right: .5rem; white-space: nowrap }
i { display: inline-block; width: .9em; height: .9em; margin-right: .4em; vertical-align: -.1em;
    border: 1px solid #0005; border-radius: 2px }
.scroll { overflow-x: auto; margin-top: 1rem }
table { border-collapse: collapse; width: 100% }
th, td { text-align: left; vertical-align: top; padding: .2rem .6rem; border-bottom: 1px solid #dfe2e7 }
tbody th { min-width: 9rem }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
"""
_NOTHING_FETCHED = {
    "http-equiv": "Content-Security-Policy",
    "content": "default-src 'none'; img-src data:; style-src 'unsafe-inline'",
}


def html_page(result: Result, part: Part, problem: Problem | None) -> str:
    title = f"Defeature report: {PurePath(result.source).name}"
    head = _tag(
        "head",
        _tag("meta", charset="utf-8"),
        _tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        Element("meta", _NOTHING_FETCHED),
        _tag("title", title),
        _tag("style", _STYLE),
    )
    page = _tag("html", head, _tag("body", _tag("h1", title), *_sections(result, part, problem)), lang="en")
    return f"<!DOCTYPE html>\n{tostring(page, encoding='unicode', method='html')}\n"


def _sections(result: Result, part: Part, problem: Problem | None) -> Iterator[Element]:
    pictures = Pictures(result, part)
    yield _tag("p", headline(result), css="headline")
    yield from (_tag("p", warning, css="warning") for warning in result.warnings)
    yield _tag("ul", *(_tag("li", sentence) for sentence in details(result)))
    yield _tag("h2", "Features")
    rated = [(percent(share), colour) for share, colour in SCALE]
    entries = [("can be removed", UNRATED)] if result.energy_norm is None else rated
    yield _legend([*entries, ("kept", KEPT), ("not a feature", NEUTRAL)])
    yield _figures(pictures.features())
    if result.features:
        yield _tag("div", _table(result), css="scroll")
    if found := plots(result):
        yield _tag("h2", "Error")
        yield _figures(found)
    yield _tag("h2", "The simplified part")
    if problem is not None:
        yield _legend([("prescribed value", HELD), ("load", LOADED)])
    yield _figures(pictures.simplified(problem))
    yield _figures(pictures.field())
    yield _tag("h2", "Assumptions")
    rows = (_tag("tr", _tag("th", topic), _tag("td", text)) for topic, text in assumptions(result, problem))
    yield _tag("table", *rows)
    yield _tag("footer", f"Written on {date.today().isoformat()} with {versions()}.")


def _legend(entries: Iterable[tuple[str, Colour]]) -> Element:
    return _tag("p", *(_tag("span", _swatch(colour), f"{text} ") for text, colour in entries), css="legend")


def _swatch(colour: Colour) -> Element:
    return _tag("i", style=f"background: {hex_code(colour)}")


def _figures(figures: dict[str, Any]) -> Element:
    found = []
    for caption, figure in figures.items():
        stream = io.BytesIO()
        figure.savefig(stream, format="png", dpi="figure", metadata={"Software": None})
        source = f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()}"
        found.append(_tag("figure", _tag("img", src=source, alt=caption), _tag("figcaption", caption)))
    return _tag("div", *found, css="figures")


def _table(result: Result) -> Element:
    table = columns(result)

    def cells(name: str, texts: Iterable[str]) -> list[Element]:
        pairs = zip(texts, table, strict=True)
        return [_tag(name, text, css="number" if column.numeric else "") for text, column in pairs]

    rows = [
        _tag(
            "tr",
            _tag("td", f"{row + 1} ", _swatch(feature_colour(result, feature)), css="number"),
            *cells("td", (column.cells[row] for column in table)),
        )
        for row, feature in enumerate(ranked(result))
    ]
    header = _tag("tr", _tag("th"), *cells("th", (column.title for column in table)))
    return _tag("table", _tag("thead", header), _tag("tbody", *rows))


def _tag(tag: str, /, *content: Element | str, css: str = "", **attributes: str) -> Element:
    element = Element(tag, attributes | ({"class": css} if css else {}))
    for item in content:
        if not isinstance(item, str):
            element.append(item)
        elif len(element):
            element[-1].tail = item
        else:
            element.text = item
    return element
