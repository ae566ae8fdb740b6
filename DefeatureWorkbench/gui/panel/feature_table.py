"""The ranked table of features, with the copies of a pattern under one row."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Any

from ...model.pins import Choice
from ...model.result import Feature, Result
from ...report.colours import KEPT, UNRATED, feature_colour, scale_colour
from ...report.figures import weight
from ...report.modes import judged_modes, largest_shift
from ..answer_words import feature_safety, length
from ..qt import Qt, QtCore, QtGui, QtWidgets, icon_path, translate
from ..sentences import acts_with, feature_lines, judged, term
from ..units import USUAL_STRESS, number, percent, user_unit
from ..widgets import tooltip

NAME, ERROR, CHANGE, STRESS, SAFETY, WITH = range(6)
_FEW_ROWS = 8
_ADDS = 0.25  # the largest sum of changes that a group shows
_MARGINS, _ICON = 0.8, 1.3  # line heights, in one cell
_TRIMMINGS = 4  # line heights, for the indent, the tick and the scroll bar


class Row(QtWidgets.QTreeWidgetItem):
    """A row of the table of features: one feature, or a group of them."""

    def __init__(self, result: Result, title: str, features: Sequence[Feature]) -> None:
        super().__init__()
        self.features = features
        self.is_nested = features[0].id in result.nested_ids  # so it goes or stays with the row above
        self.free: list[int] = []  # the ids that a tick may put in or out
        error = _joint_share(result, features)
        # Changes add only while they are small, and while the features do not act together.
        changes = [feature.change for feature in features if feature.change is not None]
        if len(features) > 1 and (any(each.acts_with for each in features) or sum(map(abs, changes)) > _ADDS):
            changes = []
        shift = largest_shift(result, features[0]) if len(features) == 1 else None
        changes = [shift[1].value] if shift else changes
        in_mode = translate("Defeature", ", mode {}").format(shift[0]) if shift else ""
        worst = max(features, key=lambda feature: (feature.peak_stress or 0.0, feature.singular))
        weakest = min(features, key=lambda feature: feature.safety_factor or math.inf)
        all_kept = all(feature.state == "kept" for feature in features)
        self._keys = (
            _natural(title),
            -1.0 if error is None else error,
            abs(sum(changes)),
            worst.peak_stress or 0.0,
            weakest.safety_factor or math.inf,
            max(len(feature.acts_with) for feature in features),
        )
        cells = (
            title,
            translate("Defeature", "kept") if all_kept and not self.is_nested else percent(error),
            percent(sum(changes), signed=True) + in_mode if changes else "",
            _stress_cell(worst),
            feature_safety(weakest),
            acts_with(result, features[0], 2) if len(features) == 1 else "",
        )
        tip = tooltip(*feature_lines(result, features[0])) if len(features) == 1 else tooltip(title)
        for index, text in enumerate(cells):
            self.setText(index, text)
            self.setToolTip(index, tip)
            if index not in (NAME, WITH):
                self.setTextAlignment(index, Qt.AlignRight | Qt.AlignVCenter)
        if (weakest.safety_factor or math.inf) < 1:
            self.setData(SAFETY, Qt.DecorationRole, QtGui.QIcon(icon_path("Defeature_Yields")))
        if len(features) == 1:
            colour = feature_colour(result, features[0])
        else:
            colour = KEPT if all_kept else UNRATED if error is None else scale_colour(error)
        if not self.is_nested:
            self.setData(ERROR, Qt.DecorationRole, QtGui.QColor.fromRgbF(*colour))

    def tick(self, present: Collection[int], pinned: Collection[int]) -> None:
        inside = [feature.state == "kept" or feature.id in present for feature in self.features]
        self.setCheckState(
            NAME, Qt.Checked if all(inside) else Qt.PartiallyChecked if any(inside) else Qt.Unchecked
        )
        self.free = [each.id for each in self.features if each.state != "kept" and each.id not in pinned]
        checkable = Qt.ItemIsUserCheckable
        self.setFlags(self.flags() | checkable if self.free else self.flags() & ~checkable)

    def least_text(self, index: int) -> str:
        """What must have room. A group's size may be cut short, since the tooltip has it."""
        broad = self.features[0].broad_group if index == NAME and len(self.features) > 1 else ""
        return f"{broad} ({len(self.features)})" if broad else self.text(index)

    def __lt__(self, other: Any) -> bool:
        index = self.treeWidget().sortColumn()
        return self._keys[index] < other._keys[index]


class FeatureTable(QtWidgets.QTreeWidget):
    """The table of a result's features, in which the user ticks those to have in the part."""

    ticked = QtCore.Signal(object, bool)  # the ids of a row, and whether they are wanted in the part

    def __init__(self) -> None:
        super().__init__(columnCount=6, uniformRowHeights=True, indentation=12, sortingEnabled=True)
        self.rows: list[Row] = []
        self.setSelectionMode(QtWidgets.QAbstractItemView.ExtendedSelection)
        self.setSizePolicy(QtWidgets.QSizePolicy.Expanding, QtWidgets.QSizePolicy.Ignored)
        self.setMinimumHeight(6 * self.fontMetrics().height())
        self.setIconSize(QtCore.QSize(12, 12))
        # A dark theme's empty box is all but invisible.
        self.setStyleSheet("QTreeView::indicator:unchecked { border: 1px solid gray }")
        self.setTextElideMode(Qt.ElideMiddle)
        self.sortByColumn(ERROR, Qt.DescendingOrder)
        header = self.header()
        header.setStretchLastSection(False)
        header.setMinimumSectionSize(2 * self.fontMetrics().height())
        header.setSectionResizeMode(QtWidgets.QHeaderView.Fixed)
        header.setSectionResizeMode(NAME, QtWidgets.QHeaderView.Stretch)
        self.itemChanged.connect(self._tick)

    def fill(self, result: Result) -> None:
        opened = {row.text(NAME) for row in self.rows if row.isExpanded()}
        with QtCore.QSignalBlocker(self):
            self.rows = []
            self.clear()
            self.setSortingEnabled(False)
            for row in _rows(result):
                self.addTopLevelItem(row)
                row.setExpanded(row.text(NAME) in opened)
                self.rows += _with_descendants(row)
            self.setSortingEnabled(True)
            if len(self.rows) <= _FEW_ROWS or self.topLevelItemCount() == 1:
                self.expandAll()
        self._title_columns(result)

    def mark(self, present: Collection[int], pinned: Mapping[int, Choice]) -> None:
        """Ticks the features that are in the part. Pinned and kept ones cannot be changed by a tick."""
        pin = QtGui.QIcon(icon_path("Defeature_Pin"))
        with QtCore.QSignalBlocker(self.model()):  # or each row's change would sort and measure them all
            for row in self.rows:
                if not row.is_nested:
                    row.tick(present, pinned)
                has_pin = any(feature.id in pinned for feature in row.features)
                row.setData(NAME, Qt.DecorationRole, pin if has_pin else None)
        self.viewport().update()

    def selected_features(self) -> list[Feature]:
        return list({each.id: each for row in self.selectedItems() for each in row.features}.values())

    def select(self, ids: Collection[int]) -> None:
        """Follows the 3D view, and does not answer back."""
        with QtCore.QSignalBlocker(self):
            self.clearSelection()
            for row in self.rows:
                if len(row.features) == 1 and row.features[0].id in ids:
                    row.setSelected(True)
                    if row.parent() is not None:
                        row.parent().setExpanded(True)
                    self.scrollToItem(row)
        self.viewport().update()

    def _tick(self, row: Row) -> None:
        self.ticked.emit(row.free, row.checkState(NAME) == Qt.Checked)

    def _title_columns(self, result: Result) -> None:
        change = translate("Defeature", "How the {} changes when the feature is put back")
        effect = translate("Defeature", "Effect"), change.format(term(result.change_of or ""))
        if result.modes:
            tip = translate(
                "Defeature", "How a frequency changes when the feature is put back, and of which mode"
            )
            effect = translate("Defeature", "Shift"), tip
        titles = (
            (translate("Defeature", "Keep"), translate("Defeature", "Tick a feature to have it in the part")),
            (
                translate("Defeature", "Error"),
                translate("Defeature", "How much its removal changes the {}").format(judged(result)),
            ),
            effect,
            (
                user_unit(USUAL_STRESS, "MPa")[1],
                translate("Defeature", "The full part's peak von Mises stress at the feature"),
            ),
            (
                translate("Defeature", "SF"),
                translate("Defeature", "The safety factor against yield at the feature"),
            ),
            (
                translate("Defeature", "With"),
                translate("Defeature", "The features with which it does more, or less, than alone"),
            ),
        )
        for index, (title, tip) in enumerate(titles):
            self.headerItem().setText(index, f"{title} ")  # a theme's sort arrow takes some room
            self.headerItem().setToolTip(index, tip)
        self._fit_columns()

    def resizeEvent(self, event: Any) -> None:
        super().resizeEvent(event)
        self._fit_columns()

    def _fit_columns(self) -> None:
        """Names come first. In a narrow panel the effect gives way, then the partners: a tooltip has both."""
        metrics = self.fontMetrics()
        widths = [
            max((metrics.horizontalAdvance(row.least_text(index)) for row in self.rows), default=0)
            for index in range(self.columnCount())
        ]
        line, needed = metrics.height(), [0] * self.columnCount()
        for index, width in enumerate(widths):  # Qt would leave each column room for a sort arrow
            has_icon = any(row.data(index, Qt.DecorationRole) for row in self.rows)
            title = metrics.horizontalAdvance(self.headerItem().text(index))
            needed[index] = (
                round(max(width + _ICON * has_icon * line, title) + _MARGINS * line) if width else 0
            )
            if index != NAME:
                self.setColumnWidth(index, needed[index])
        excess = sum(needed) + _TRIMMINGS * line - self.width()
        hidden = {CHANGE: excess > 0, STRESS: False, SAFETY: False, WITH: excess > needed[CHANGE]}
        for index, is_hidden in hidden.items():
            self.setColumnHidden(index, is_hidden or not widths[index])


def footnote(result: Result) -> str:
    """What the star in the column of stresses means, if there is one."""
    lengths = sorted(each.averaged_over for each in result.all_features if each.averaged_over)
    ends = dict.fromkeys(map(length, lengths[:1] + lengths[-1:]))
    text = translate("Defeature", "* Mean over {}, at a sharp corner or a support")
    return text.format("\N{EN DASH}".join(ends)) if ends else ""


def _rows(result: Result) -> Iterator[Row]:
    groups, nested = defaultdict(list), defaultdict(list)
    for feature in result.features:
        groups[feature.group].append(feature)
    for feature in result.nested:
        nested[feature.parent].append(Row(result, feature.label, [feature]))
    for name, features in groups.items():
        rows = [Row(result, feature.label, [feature]) for feature in features]
        for row, feature in zip(rows, features, strict=True):
            row.addChildren(nested[feature.id])
        if name and len(rows) > 1:
            group = Row(result, f"{name} ({len(rows)})", features)
            group.addChildren(rows)
            rows = [group]
        yield from rows


def _with_descendants(row: Row) -> Iterator[Row]:
    yield row
    for index in range(row.childCount()):
        yield from _with_descendants(row.child(index))


def _joint_share(result: Result, features: Sequence[Feature]) -> float | None:
    shares = [(figure, feature) for feature in features if (figure := weight(result, feature)) is not None]
    if shares and result.modes:
        return max(
            sum(abs(feature.shifts[mode - 1].value) for _, feature in shares) for mode in judged_modes(result)
        )
    if shares and result.goal_scale:
        return abs(sum(math.copysign(figure, feature.goal_change or 1.0) for figure, feature in shares))
    return math.hypot(*(figure for figure, _ in shares)) if shares else None


def _stress_cell(feature: Feature) -> str:
    if feature.peak_stress is None:
        return "\N{EN DASH}" if feature.singular and feature.safety_factor is None else ""
    return "*" * bool(feature.averaged_over) + number(feature.peak_stress * user_unit(USUAL_STRESS, "MPa")[0])


def _natural(title: str) -> list[str]:
    """Sorts `Hole 2` before `Hole 10`."""
    return [word.zfill(9) if word.isdecimal() else word for word in title.casefold().split()]
