"""When a total is not to be trusted."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from ...model.result import Bounds
from ..estimators.ligaments import leaves_ligament
from ..estimators.paper.figures import joint_response
from ..estimators.stress.walls import Wall
from ..estimators.together.joint import FullPart
from ..estimators.together.neighbours import Gap, beside
from .verdict import Verdict

CHANGE_KNOWN, CHANGE_SMALL = 0.1, 0.02  # a change's spread over the change, and over the quantity itself
MOST_ABOVE = 1.2  # the true error over its value, where the upper bound is far off
SLACK = 1.05  # what the bounds may leave room for, over the tolerance
THIN = 1 / 3  # a ligament to the outside, over the feature's depth, that the paper's criterion cannot pass


def doubts_of_patches(
    verdict: Verdict, check: FullPart, tolerance: float, walls: Iterable[Wall]
) -> Iterator[str]:
    """The reasons to solve the full part. The walls are those of present features that need a stress."""
    joint = verdict.joint
    assert joint is not None
    goal = joint.goal_change and joint.goal_change.scaled(1 / verdict.scale)
    most = min(joint.error.upper / verdict.scale, MOST_ABOVE * verdict.total_share)
    most = max(-goal.lower, goal.upper) if goal else most
    if joint.doubted:
        yield "the patches cannot tell how the features act together"
    if _is_vague(joint.change) or _is_vague(goal):
        yield "the change is large"
    if verdict.total_share <= tolerance < most / SLACK:
        yield "the error is close to the tolerance"
    if any(beside(verdict.case.absent, wall) for wall in walls if not wall.singular):
        yield "an absent feature lies beside a present one"
    measured = verdict.probe and check.measured(verdict.probe)
    if measured and measured.doubt > max(tolerance / 2, CHANGE_KNOWN * abs(measured.change), CHANGE_SMALL):
        yield "the features leave an answer open"


def with_paper_doubts(verdict: Verdict, between: Sequence[Gap]) -> Verdict:
    """The paper adds squares. That fails across a ligament, and for net loads that add up."""
    paper, case = verdict.paper, verdict.case
    if paper.each and joint_response(paper, paper.each, case.solution) > paper.total:
        return replace(verdict, doubted=frozenset(paper.each))
    thin = {each.id for gap in between if gap.is_ligament for each in (gap.wider, gap.other)}
    thin.update(
        each.id for each in case.absent if leaves_ligament(each, case.solution.system, THIN * each.depth)
    )
    return replace(verdict, doubted=frozenset(thin))


def with_cancelling_doubts(verdict: Verdict, tolerance: float) -> Verdict:
    """Large terms of a goal may cancel to less than the mesh can tell. The largest are then in doubt."""
    joint = verdict.joint
    if joint is None or joint.goal_change is None or verdict.total_share > tolerance or verdict.doubted:
        return verdict
    if max(-joint.goal_change.lower, joint.goal_change.upper) <= 2 * tolerance * verdict.scale:
        return verdict
    terms = {number: abs(term) for number, term in joint.goal_terms.items()}
    doubted = frozenset(number for number, term in terms.items() if term >= max(terms.values()) / 4)
    obstacle = "Their effects on the goal cancel, to less than the mesh can tell."
    return replace(verdict, joint=replace(joint, obstacle=obstacle), doubted=doubted)


def _is_vague(change: Bounds | None) -> bool:
    if change is None:
        return False
    return change.upper - change.value > max(CHANGE_KNOWN * abs(change.value), CHANGE_SMALL)
