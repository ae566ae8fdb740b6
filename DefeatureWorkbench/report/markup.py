"""The pieces of an HTML page. They are built as a tree, so no user's text can become markup."""

import base64
import io
from collections.abc import Collection, Iterable, Sequence
from typing import Any
from xml.etree.ElementTree import Element, tostring

from .colours import Colour, hex_code

_STYLE = """
body { font: 15px/1.5 system-ui, sans-serif; color: #1d2129; background: white; max-width: 68rem;
       margin: 2rem auto; padding: 0 1rem; print-color-adjust: exact }
h1 { font-size: 1rem; font-weight: normal; color: #5a6270; margin: 0; overflow-wrap: anywhere }
h2 { font-size: 1.15rem; margin: 2rem 0 .5rem; break-after: avoid }
.headline { font-size: 1.6rem; font-weight: 600; line-height: 1.25; margin: .4rem 0 1rem }
.headline span { display: inline-block }
.verdict, .warning { background: #f1f3f6; border-left: 4px solid #8a93a3;
                     padding: .4rem .8rem; margin: .4rem 0 }
.verdict { font-size: 1.1rem; padding: .6rem .8rem }
.good { background: #e6f4ea; border-color: #1e7d3c }
.warning, .doubtful { background: #fff4d6; border-color: #d98a00 }
.warning ul { margin: .2rem 0 }
.bad { background: #fde7e7; border-color: #c01c28 }
.figures { display: grid; gap: 1rem }
@media print, (min-width: 46rem) { .figures { grid-template-columns: 1fr 1fr } }
figure { margin: 0; break-inside: avoid }
img { width: 100% }
figcaption, footer, .note { color: #5a6270; font-size: .9rem }
footer { margin-top: 2rem }
.legend span { margin-right: .5rem; white-space: nowrap }
i { display: inline-block; width: .9em; height: .9em; margin-right: .4em; vertical-align: -.1em;
    border: 1px solid #0005; border-radius: 2px }
.scroll { overflow-x: auto; margin-top: 1rem }
table { border-collapse: collapse; width: 100% }
tr { break-inside: avoid }
th, td { text-align: left; vertical-align: top; padding: .2rem .6rem; border-bottom: 1px solid #dfe2e7 }
tbody th { min-width: 9rem }
.number { text-align: right; white-space: nowrap; font-variant-numeric: tabular-nums }
@media print { body { font-size: 12px; margin: 0 } }
"""
_NOTHING_FETCHED = {
    "http-equiv": "Content-Security-Policy",
    "content": "default-src 'none'; img-src data:; style-src 'unsafe-inline'",
}

Cell = Element | str


def page(title: str, content: Iterable[Element]) -> str:
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        Element("meta", _NOTHING_FETCHED),
        tag("title", title),
        tag("style", _STYLE),
    )
    tree = tag("html", head, tag("body", tag("h1", title), *content), lang="en")
    return f"<!DOCTYPE html>\n{tostring(tree, encoding='unicode', method='html')}\n"


def tag(name: str, /, *content: Cell, css: str = "", **attributes: str) -> Element:
    element = Element(name, attributes | ({"class": css} if css else {}))
    for item in content:
        if not isinstance(item, str):
            element.append(item)
        elif len(element):
            element[-1].tail = item
        else:
            element.text = item
    return element


def bullets(sentences: Iterable[str]) -> Element:
    return tag("ul", *(tag("li", sentence) for sentence in sentences))


def table(titles: Sequence[str], rows: Sequence[Sequence[Cell]], numeric: Collection[int] = ()) -> Element:
    """Without its empty columns. `numeric` has the indices of those that are set to the right."""
    filled = [index for index in range(len(titles)) if any(row[index] != "" for row in rows)]

    def line(name: str, cells: Sequence[Cell]) -> Element:
        return tag("tr", *(tag(name, cells[index], css="number" * (index in numeric)) for index in filled))

    body = tag("tbody", *(line("td", row) for row in rows))
    return tag("div", tag("table", tag("thead", line("th", titles)), body), css="scroll")


def legend(title: str, entries: Iterable[tuple[str, Colour]]) -> Element:
    spans = (tag("span", swatch(colour), f"{text} ") for text, colour in entries)
    return tag("p", f"{title} ", *spans, css="legend")


def swatch(colour: Colour) -> Element:
    return tag("i", style=f"background: {hex_code(colour)}")


def figures(captioned: Iterable[tuple[str, Any]]) -> Element:
    """Of matplotlib's figures, each with its caption."""
    found = []
    for caption, figure in captioned:
        stream = io.BytesIO()
        figure.savefig(stream, format="png", dpi="figure", metadata={"Software": None})
        source = f"data:image/png;base64,{base64.b64encode(stream.getvalue()).decode()}"
        found.append(tag("figure", tag("img", src=source, alt=caption), tag("figcaption", caption)))
    return tag("div", *found, css="figures")
