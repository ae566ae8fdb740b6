"""The ranked table of features."""

from collections.abc import Callable
from dataclasses import dataclass

from ..model.result import Feature, Result
from ..model.spelling import printable
from .figures import bounds, number, partners, percent, ranked, relative, share

_LARGE = 0.2  # a feature's error, from which its change may be too large to predict


@dataclass(frozen=True)
class Column:
    """One column of the table, as text, with a cell for each feature."""

    title: str
    cells: list[str]
    numeric: bool


def columns(result: Result) -> list[Column]:
    """The columns that have something to say, with a cell for each feature in ranked order."""

    def enclosure(feature: Feature) -> str:
        if feature.error is None:
            return ""
        return "screened" if feature.screened else bounds(result, feature.error)

    def stress(feature: Feature) -> str:
        if feature.singular:
            return "singular"
        return "" if feature.peak_stress is None else f"{number(feature.peak_stress)} MPa"

    def change(feature: Feature) -> str:
        least = relative(result, feature.error.lower) if feature.error else None
        is_large = feature.change is None and (least or 0) > _LARGE
        return "large" if is_large and result.change_of else percent(feature.change, signed=True)

    def acts_with(feature: Feature) -> str:
        labels, more = partners(result, feature)
        return " and ".join([*labels, f"{more} others"] if more else labels)

    def size(feature: Feature) -> str:
        unit = "mm^3" if result.dimension == 3 else "mm^2"
        return f"{number(feature.negative_volume + feature.positive_volume)} {unit}"

    main = "Goal change" if result.goal_scale else "Estimate" if result.error is None else "Error"
    texts: dict[str, Callable[[Feature], str]] = {
        "Feature": lambda feature: feature.label,
        "Kind": lambda feature: feature.kind,
        "State": lambda feature: feature.state,
    }
    figures: dict[str, Callable[[Feature], str]] = {
        main: lambda feature: percent(share(result, feature)),
        "Energy error" if result.goal_scale else "Bounds": enclosure,
        "Together": lambda feature: percent(feature.joint_share),
        "Paper": lambda feature: percent(relative(result, feature.estimate)) if result.error else "",
        "True error": lambda feature: percent(relative(result, feature.true_error)),
        (result.change_of or "change").capitalize(): change,
        "Peak stress": stress,
    }
    if result.energy_norm is None:
        texts["Sign"] = lambda feature: feature.sign
        figures["Size"] = size
    remarks: dict[str, Callable[[Feature], str]] = {
        "Acts with": acts_with,
        "Why kept": lambda feature: feature.reason or "",
    }
    features = ranked(result)
    found = [
        Column(title, [cell(feature) for feature in features], title in figures)
        for title, cell in (texts | figures | remarks).items()
    ]
    return [column for column in found if any(column.cells)]


def text_table(result: Result) -> str:
    """For a terminal. Empty if there are no features."""
    padded = []
    for column in columns(result):
        cells = [printable(cell) for cell in (column.title, *column.cells)]
        width = max(map(len, cells))
        padded.append([cell.rjust(width) if column.numeric else cell.ljust(width) for cell in cells])
    return "\n".join("  ".join(row).rstrip() for row in zip(*padded, strict=True))
