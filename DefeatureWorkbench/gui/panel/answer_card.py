"""The top of the Result page: whether the part holds, and how many features can go."""

from collections.abc import Callable

from ...model.result import Result
from ...report.answers import ordered, verdict
from .. import answer_words
from ..qt import Qt, QtWidgets, translate
from ..widgets import WARNING, column, row, text_label

_LARGER = 1.15
_STYLES = {
    "yields": "#card { background: rgb(190, 30, 30) } QLabel { color: white }",
    "marginal": "#card {{ background: rgba({}, {}, {}, 110) }}".format(*WARNING),
}


class AnswerCard(QtWidgets.QFrame):
    """The answers in a few sentences. It turns red if the part yields."""

    def __init__(self, go_to_spot: Callable[[], None]) -> None:
        super().__init__(objectName="card")
        self.lead, self.rest = text_label(), text_label()
        self.rest.setTextInteractionFlags(Qt.TextSelectableByMouse)
        self.go = QtWidgets.QToolButton(text=translate("Defeature", "Show"))
        self.go.setToolTip(translate("Defeature", "Go to that place in the 3D view"))
        self.go.clicked.connect(lambda: go_to_spot())
        column(self, row(self.lead, self.go, stretch=self.lead), self.rest).setSpacing(2)

    def present(self, result: Result | None, of_features: str, is_current: bool) -> None:
        """A result with no answers leads with what is said `of_features`."""
        self.setVisible(result is not None)
        if result is None:
            return
        answers = ordered(result)
        size = self.font().pointSizeF() * (_LARGER if answers else 1)
        self.lead.setStyleSheet(f"font-weight: bold; font-size: {size:.1f}pt")
        self.lead.setText(answer_words.lead(result) or of_features)
        self.rest.setText(" ".join(filter(None, (*answer_words.others(result), of_features))))
        self.rest.setVisible(bool(answers and self.rest.text()))
        self.setToolTip(translate("Defeature", "For the full part, with all its features") * bool(answers))
        self.go.setVisible(bool(answers and answers[0][1].at and result.surface))
        self.setEnabled(is_current)
        colours = _STYLES.get(verdict(result) or "", "#card { background: rgba(128, 128, 128, 35) }")
        style = (
            "#card { border: none; border-radius: 3px } #card > QWidget, QLabel { background: transparent }"
        )
        style += colours if is_current else "QLabel { color: gray }"
        if style != self.styleSheet():
            self.setStyleSheet(style)
