"""The ranked table of features."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ..model.result import Feature, Result
from .amounts import ShownUnit, feature_safety
from .answers import MODE_TITLE, judged_quantity
from .figures import bounds, number, partners, percent, ranked, relative, share
from .modes import largest_shift

_LARGE = 0.2  # a feature's error, from which its change may be too large to predict
_MEANINGS = {
    "Energy error": "how much the feature's absence disturbs the whole solution, in the energy norm",
    "Estimate": "the paper's estimate of how much the feature's absence disturbs the whole solution",
    "Goal change": "the share by which the feature changes the goal",
    "Together": "its error among the features that it acts with",
    "Peak stress": "the full part's von Mises stress there, whether or not the feature is removed",
    "Bounds": "of its energy error; a screened feature is too small to need a local solve",
    "Paper": "the estimator of Antolín and Chanon",
    "Shift": "by how much the frequency of that mode rises when the feature alone is put back, as the sum of "
    "what it does to the stiffness and to the mass",
    "Mode 1": "the feature's shift, with its shares from the stiffness and from the mass",
}


@dataclass(frozen=True)
class Column:
    """One column of the table, as text, with a cell for each feature."""

    title: str
    cells: list[str]
    numeric: bool
    is_detail: bool  # only a report has room for it


def columns(result: Result) -> list[Column]:
    """The columns that have something to say, with a cell for each feature by rank, then each nested one."""
    unit = ShownUnit.suiting("MPa", max((each.peak_stress or 0 for each in result.features), default=0))

    def enclosure(feature: Feature) -> str:
        if feature.error is None:
            return ""
        return "screened" if feature.screened else bounds(result, feature.error)

    def stress(feature: Feature) -> str:
        if feature.peak_stress is None:
            return "singular" if feature.singular and not result.answers else ""
        return f"{number(unit.of(feature.peak_stress))} {unit.name}"

    def change(feature: Feature) -> str:
        least = relative(result, feature.error.lower) if feature.error else None
        is_large = feature.change is None and (least or 0) > _LARGE
        return "large" if is_large and result.change_of else percent(feature.change, signed=True)

    def acts_with(feature: Feature) -> str:
        labels, more = partners(result, feature)
        return " and ".join([*labels, f"{more} others"] if more else labels)

    def size(feature: Feature) -> str:
        volume = feature.negative_volume + feature.positive_volume
        return "" if feature.id in result.nested_ids else f"{number(volume)} mm^{result.dimension}"

    if result.by != "energy" and result.goal_scale:
        main = f"Error in {judged_quantity(result)}"
    else:
        main = "Goal change" if result.goal_scale else "Estimate" if result.error is None else "Energy error"
    changed = (result.change_of or "change").capitalize()
    texts: dict[str, Callable[[Feature], str]] = {
        "Feature": lambda feature: feature.label,
        "Kind": lambda feature: feature.kind,
        "State": lambda feature: "nested" if feature.id in result.nested_ids else feature.state,
    }
    figures: dict[str, Callable[[Feature], str]] = {
        main: lambda feature: percent(share(result, feature)),
        "Energy bounds" if result.goal_scale else "Bounds": enclosure,
        "Together": lambda feature: percent(feature.joint_share),
        "Paper": lambda feature: percent(relative(result, feature.estimate)) if result.error else "",
        "True error": lambda feature: percent(relative(result, feature.true_error)),
        changed: change,
        "Peak stress": stress,
        "Mean over": lambda feature: (
            f"{number(feature.averaged_over, 2)} mm" if feature.averaged_over else ""
        ),
        "Safety factor": feature_safety,
    }
    details = {"Bounds", "Energy bounds", "Paper", "Acts with"}
    if result.by != "energy":
        details.add(changed)
    if result.modes:
        by_mode = {MODE_TITLE.format(n + 1): partial(_split_shift, n) for n in range(len(result.modes))}
        figures = _of_largest_shift(result) | by_mode
        details.update(by_mode)
    if result.physics is not None:
        details.add("Kind")
    else:
        texts["Sign"] = lambda feature: feature.sign
        figures["Size"] = size
    remarks: dict[str, Callable[[Feature], str]] = {
        "Acts with": acts_with,
        "Why kept": lambda feature: feature.reason or "",
    }
    features = [*ranked(result), *result.nested]
    found = [
        Column(title, [cell(feature) for feature in features], title in figures, title in details)
        for title, cell in (texts | figures | remarks).items()
    ]
    return [column for column in found if any(column.cells)]


def _of_largest_shift(result: Result) -> dict[str, Callable[[Feature], str]]:
    def cell(name: str, feature: Feature) -> str:
        if (found := largest_shift(result, feature)) is None:
            return ""
        return percent(getattr(found[1], name), signed=True) if name else str(found[0])

    names = {"Shift": "value", "Mode": "", "Stiffness": "stiffness", "Mass": "mass", "True shift": "true"}
    return {title: partial(cell, name) for title, name in names.items()}


def _split_shift(index: int, feature: Feature) -> str:
    if not feature.shifts:
        return ""
    shift = feature.shifts[index]
    whole, stiffness, mass = (
        round(100 * each, 2) + 0.0 for each in (shift.value, shift.stiffness, shift.mass)
    )
    return f"{whole:+.2f} % ({stiffness:+.2f}, {mass:+.2f})"


def explanation(result: Result, shown: list[Column]) -> str:
    """What those of the columns mean whose titles do not say it."""
    meanings = _MEANINGS | {"Energy bounds": _MEANINGS["Bounds"]}
    if result.change_of:
        meanings[result.change_of.capitalize()] = "how the feature alone changes that of the whole part"
    if result.nested:
        meanings["State"] = (
            "a nested feature goes or stays with the one that it is on, whose figures include it"
        )
    return " ".join(f"{each.title}: {meanings[each.title]}." for each in shown if each.title in meanings)
