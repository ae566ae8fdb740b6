"""The panel's last page: every warning in full, and the figures behind the words."""

import html

from .. import sentences
from ..qt import QtWidgets, translate
from ..widgets import WARNING, column
from .details import sections
from .driver import Driver


class DetailsPage(QtWidgets.QWidget):
    """The panel's page that lists the result's warnings and figures."""

    view = None  # it leaves the 3D view as it is

    def __init__(self, driver: Driver) -> None:
        super().__init__()
        self._driver = driver
        self._markup = ""
        self.text = QtWidgets.QTextBrowser()
        self.text.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Ignored)
        column(self, self.text)

    def refresh(self) -> None:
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
        warnings = filter(None, (sentences.outdated(self._driver.provider.outdated), *result.warnings))
        tint = "background-color: rgba({}, {}, {}, 50)".format(*WARNING)
        rows = (
            row
            for heading, figures in sections(result).items()
            for row in (
                f"<tr><td colspan='2' style='padding-top: 8px'><b>{html.escape(heading)}</b></td></tr>",
                *(
                    f"<tr><td>{_text(title)}</td><td align='right'>{_text(value)}</td></tr>"
                    for title, value in figures
                ),
            )
        )
        return "".join(
            (
                *(f"<p style='{tint}'>{html.escape(warning)}</p>" for warning in warnings),
                f"<table width='100%' cellpadding='2'>{''.join(rows)}</table>",
                *(f"<p>{html.escape(sentence)}</p>" for sentence in kept),
            )
        )


def _text(lines: str) -> str:
    return html.escape(lines).replace("\n", "<br>")
