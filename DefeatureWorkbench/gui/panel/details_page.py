"""The panel's last page: every warning in full, and the figures behind the words."""

import html
from collections.abc import Iterator

from .. import sentences
from ..qt import QtWidgets, translate
from ..widgets import WARNING, column
from .cures import without_flags
from .details import Rows, sections
from .driver import Driver
from .steps_plot import StepsPlot


class DetailsPage(QtWidgets.QWidget):
    """The panel's page that lists the result's warnings and figures."""

    view = None  # it leaves the 3D view as it is

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self._driver = driver
        self._markup = ""
        self.text = QtWidgets.QTextBrowser()
        self.text.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Ignored)
        self.plot = StepsPlot()
        column(self, self.text, self.plot).setStretchFactor(self.text, 1)

    def refresh(self) -> None:
        steps = result.iterations if (result := self._driver.provider.result) else ()
        self.plot.plot(steps if len(steps) > 1 else (), self._driver.object)
        if (markup := self._page()) != self._markup:
            self._markup = markup
            self.text.setHtml(markup)

    def _page(self) -> str:
        result = self._driver.provider.result
        if result is None:
            return html.escape(translate("Defeature", "There is no result yet."))
        kept = [
            translate("Defeature", "{label} is kept: {reason}").format(label=each.label, reason=each.reason)
            for each in result.features
            if each.state == "kept"
        ]
        outdated = sentences.outdated(self._driver.provider.outdated)
        warnings = filter(None, (sentences.stand_in(result), outdated, *map(without_flags, result.warnings)))
        tint = "background-color: rgba({}, {}, {}, 50)".format(*WARNING)
        rows = (row for heading, figures in sections(result).items() for row in _rows(heading, figures))
        return "".join(
            (
                *(f"<p style='{tint}'>{html.escape(warning)}</p>" for warning in warnings),
                f"<table width='100%' cellpadding='2'>{''.join(rows)}</table>",
                *(f"<p>{html.escape(sentence)}</p>" for sentence in kept),
            )
        )


def _rows(heading: str, figures: Rows) -> Iterator[str]:
    yield f"<tr><td colspan='2' style='padding-top: 8px'><b>{html.escape(heading)}</b></td></tr>"
    for title, value in figures:
        first, *others = html.escape(value).splitlines()
        yield f"<tr><td width='55%'>{html.escape(title)}</td><td align='right'>{first}</td></tr>"
        yield from (f"<tr><td colspan='2' align='right'>{line}</td></tr>" for line in others)
