"""What the user must know of the stresses."""

from collections.abc import Iterator, Sequence

from ...model.result import Result
from ...model.spelling import listed
from ..adapt.loop import Round
from .linearity import rounded

MOST_ABOVE = 1.3  # what a stress may be, over what is shown
NOTABLE = 0.5  # of the part's highest stress


def about_yield(result: Result, strengths: Sequence[float]) -> Iterator[str]:
    """The paper's criterion gives no answers, so it goes by the simplified part."""
    answer = result.answers.get("stress")
    peak = answer.value if answer else result.peak_stress or 0
    if len(strengths) > 1:
        if (factor := result.answers.get("safety_factor")) and factor.value < 1:
            where = next((each.label for each in result.features if each.id == factor.feature), factor.face)
            yield f"The stress at {where} is {rounded(1 / factor.value)} times its material's yield strength."
        return
    if not strengths or peak <= (strength := strengths[0]):
        return
    yielding = [each for each in result.features if (each.peak_stress or 0) > strength]
    yielding.sort(key=lambda feature: -(feature.peak_stress or 0))
    above = f"above the material's yield strength of {rounded(strength)} MPa"
    if answer and answer.feature is not None:
        yield f"The stress at {listed(each.label for each in yielding)} reaches {rounded(peak)} MPa, {above}."
    else:
        whose = "full" if answer else "simplified"
        also = f" So is that at {listed(each.label for each in yielding)}." if yielding else ""
        yield f"The {whose} part's peak stress is {rounded(peak)} MPa, {above}.{also}"


def about_stress(last: Round, result: Result) -> Iterator[str]:
    """Of features whose stress is rough, and high enough to matter."""
    if not (answer := result.answers.get("stress")):
        return
    joints = [verdict.joint for verdict in last.verdicts if verdict.joint]
    if rough := [
        feature.label
        for feature in result.features
        if max((each.stresses[feature.id].most for each in joints if feature.id in each.stresses), default=0)
        > max(MOST_ABOVE * (feature.peak_stress or 0), NOTABLE * answer.value)
    ]:
        yield (
            f"The mesh stays too coarse for the stress at {listed(rough)}, which may be a good deal higher. "
            "Try a smaller mesh size."
        )
