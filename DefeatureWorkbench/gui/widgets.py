"""Small widgets that the pages share. None of them reads a user's text as markup."""

import html
from collections.abc import Callable, Iterable
from typing import Any

from .qt import Qt, QtCore, QtGui, QtWidgets, icon_path

# Tints are see-through, so that the theme's own text reads on them, light or dark.
ERROR, WARNING, NOTE = (220, 50, 47), (255, 170, 0), (52, 130, 210)

HEADING = object()  # in place of a value, for an entry of a Dropdown that cannot be chosen

_FRAME = 4  # pixels that a theme may draw around a page
_USUAL_TITLE = "0" * 7
_LONG_TEXT = 130  # characters; a button beside more would squeeze them into a column


def text_label(text: str = "", bold: bool = False) -> QtWidgets.QLabel:
    label = QtWidgets.QLabel(text, textFormat=Qt.PlainText, wordWrap=True)
    label.setMinimumWidth(1)  # a long word must not widen the panel
    if bold:
        label.setStyleSheet("QLabel { font-weight: bold }")
    return label


def title_label(text: str, tip: str = "") -> QtWidgets.QLabel:
    """Stands before a field. Short ones share a width, so that the fields of a page line up."""
    label = QtWidgets.QLabel(text, toolTip=tip)
    label.setMinimumWidth(max(label.sizeHint().width(), label.fontMetrics().horizontalAdvance(_USUAL_TITLE)))
    return label


def let_shrink(field: QtWidgets.QWidget) -> None:
    """A number's field asks for the room of its largest value, which would widen the panel."""
    field.setSizePolicy(QtWidgets.QSizePolicy.Ignored, QtWidgets.QSizePolicy.Fixed)


def tooltip(*lines: str) -> str:
    """Qt guesses whether a tooltip is markup, so it is always given markup."""
    return "<qt>" + "<br>".join(html.escape(line) for line in lines if line) + "</qt>"


def button(text: str, action: Callable[[], Any], tip: str = "", icon: str = "") -> QtWidgets.QPushButton:
    made = QtWidgets.QPushButton(text, toolTip=tip, autoDefault=False)
    if icon:
        made.setIcon(QtGui.QIcon(icon_path(icon)))
    made.clicked.connect(lambda: action())
    return made


def check_box(text: str, action: Callable[[bool], Any], tip: str) -> QtWidgets.QCheckBox:
    """`action` is only for what the user does."""
    made = QtWidgets.QCheckBox(text, toolTip=tip)
    made.clicked.connect(lambda: action(made.isChecked()))
    return made


def percent_field(tip: str, maximum: float) -> QtWidgets.QDoubleSpinBox:
    return QtWidgets.QDoubleSpinBox(
        suffix=" %", minimum=0.01, maximum=maximum, keyboardTracking=False, toolTip=tip
    )


def row(*widgets: QtWidgets.QWidget, stretch: QtWidgets.QWidget | None = None) -> QtWidgets.QWidget:
    made = QtWidgets.QWidget()
    layout = QtWidgets.QHBoxLayout(made)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for widget in widgets:
        layout.addWidget(widget, widget is stretch)
    return made


def column(parent: QtWidgets.QWidget, *widgets: QtWidgets.QWidget, margin: int = 4) -> QtWidgets.QVBoxLayout:
    layout = QtWidgets.QVBoxLayout(parent)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(4)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def form(*rows: tuple[str, QtWidgets.QWidget]) -> QtWidgets.QWidget:
    made = QtWidgets.QWidget()
    layout = QtWidgets.QFormLayout(made, fieldGrowthPolicy=QtWidgets.QFormLayout.AllNonFixedFieldsGrow)
    layout.setRowWrapPolicy(QtWidgets.QFormLayout.WrapLongRows)  # or a long title would widen the panel
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(4)
    for title, widget in rows:
        layout.addRow(title_label(title, widget.toolTip()), widget)
    return made


def set_quietly(field: Any, value: Any) -> None:
    """Shows a value without taking it for the user's."""
    with QtCore.QSignalBlocker(field):
        field.setValue(value)


def let_wheel_scroll(panel: QtWidgets.QWidget) -> None:
    """Or scrolling a low panel would change whichever field passes under the pointer."""
    guard = _WheelGuard(panel)
    for kind in (QtWidgets.QComboBox, QtWidgets.QAbstractSpinBox, QtWidgets.QSlider):
        for field in panel.findChildren(kind):
            field.installEventFilter(guard)


class _WheelGuard(QtCore.QObject):
    def eventFilter(self, field: Any, event: Any) -> bool:
        if event.type() != QtCore.QEvent.Wheel:
            return False
        event.ignore()
        return True


class Dropdown(QtWidgets.QComboBox):
    """A drop-down list of values of any type. `chosen` is only for what the user picks."""

    chosen = QtCore.Signal(object)

    def __init__(self, tip: str) -> None:
        super().__init__(toolTip=tip, minimumContentsLength=8, maxVisibleItems=20)
        self.setSizeAdjustPolicy(QtWidgets.QComboBox.AdjustToMinimumContentsLengthWithIcon)
        self._values: list[Any] = []
        self.activated.connect(lambda: self.chosen.emit(self.value))

    @property
    def value(self) -> Any:
        return self._values[self.currentIndex()]

    def offer(self, entries: Iterable[tuple[str, Any]], current: Any) -> None:
        texts, self._values = map(list, zip(*entries, strict=True))
        if texts != [self.itemText(index) for index in range(self.count())]:
            self.clear()
            self.addItems(texts)
            for index in (index for index, value in enumerate(self._values) if value is HEADING):
                item, font = self.model().item(index), self.font()
                font.setBold(True)
                item.setFont(font)
                item.setFlags(Qt.NoItemFlags)
        self.setCurrentIndex(self._values.index(current) if current in self._values else 0)


class Banner(QtWidgets.QFrame):
    """A message that is there only while it has something to say, perhaps with one thing to do."""

    changed = QtCore.Signal()

    def __init__(self, tint: tuple[int, int, int] | None, is_passing: bool = False) -> None:
        """With no tint it is plain text. One that is passing can be closed."""
        super().__init__(objectName="banner")
        self._tint = tint
        self._action: Callable[[], Any] | None = None
        self.label = text_label()
        self.label.setTextInteractionFlags(Qt.TextSelectableByMouse)
        self.button = QtWidgets.QToolButton()
        self.button.clicked.connect(lambda: self._action and self._action())
        self._grid = QtWidgets.QGridLayout(self)
        self._grid.setContentsMargins(6 if tint else 0, 2, 2, 2)
        self._grid.addWidget(self.label, 0, 0)
        self._grid.setColumnStretch(0, 1)
        self.dismiss = QtWidgets.QToolButton(text="✕", autoRaise=True)
        self.dismiss.clicked.connect(lambda: self.say(""))
        self._grid.addWidget(self.dismiss, 0, 2)
        self.dismiss.setVisible(is_passing)
        self.say("")

    def say(
        self,
        text: str,
        offer: str = "",
        action: Callable[[], Any] | None = None,
        tint: tuple[int, int, int] | None = None,
    ) -> None:
        style = "QLabel { background: transparent }"
        if tint := tint or self._tint:
            colour = "{}, {}, {}".format(*tint)
            style += (
                f"#banner {{ background: rgba({colour}, 70); border: none; "
                f"border-left: 3px solid rgb({colour}) }}"
            )
        if text and style != self.styleSheet():
            self.setStyleSheet(style)
        self._action = action
        self.label.setText(text)
        self.button.setText(offer)
        self._grid.removeWidget(self.button)
        self._grid.addWidget(self.button, *((1, 0) if len(text) > _LONG_TEXT else (0, 1)), Qt.AlignLeft)
        self.button.setVisible(bool(offer))
        self.setVisible(bool(text))
        self.changed.emit()


class Pages(QtWidgets.QTabWidget):
    """Tabs that are just as high as the page that shows. Qt's own sum leaves out wrapped lines of text."""

    def __init__(self) -> None:
        super().__init__(documentMode=True)
        self.tabBar().setExpanding(True)
        self.setSizePolicy(QtWidgets.QSizePolicy.Preferred, QtWidgets.QSizePolicy.Expanding)
        self.currentChanged.connect(lambda: self._fit())

    def sizeHint(self) -> QtCore.QSize:
        return QtCore.QSize(super().sizeHint().width(), self.minimumHeight())

    def hasHeightForWidth(self) -> bool:
        return False

    def tabInserted(self, index: int) -> None:
        self.widget(index).installEventFilter(self)

    def eventFilter(self, _page: Any, event: Any) -> bool:
        if event.type() in (QtCore.QEvent.LayoutRequest, QtCore.QEvent.Resize):
            self._fit()
        return False

    def _fit(self) -> None:
        if (page := self.currentWidget()) is not None:
            layout = page.layout()
            needed = max(layout.minimumHeightForWidth(page.width()), layout.minimumSize().height())
            self.setMinimumHeight(needed + self.tabBar().sizeHint().height() + _FRAME)
