"""What is wrong with a job, as far as that shows before its features are found."""

from ...model.answers import mode_of
from ...model.errors import InputError
from ...model.job import Job, Settings
from ...model.physics import PHYSICS
from ...model.problem import Problem
from ...model.spelling import either
from ..geometry.input.subject import Subject
from ..meshing.unknowns import check_size
from ..physics.medium import Medium


def check_job(job: Job) -> None:
    """Refuses what is wrong whatever the part's shape."""
    problem = job.problem
    if problem is None:
        if job.task != "features":
            raise InputError("There are no supports or loads. Give an FEM analysis or a setup file.")
    elif job.part.ports and not PHYSICS[problem.physics].is_flow:
        raise InputError(
            f"Openings ask for the fluid in the part, but the loads are for {problem.physics}. "
            "Clear the openings, or give a flow."
        )
    elif problem.modes and job.task != "features":
        _check_modal(job.settings, problem)
    elif problem.goal and job.settings.criterion == "paper":
        raise InputError("The paper's estimator knows no goal. Use the sharp criterion, or drop the goal.")
    elif job.settings.by != "energy" and job.task != "features":
        _check_judged(job.settings, problem)


def _check_modal(settings: Settings, problem: Problem) -> None:
    if settings.criterion == "paper":
        raise InputError("The paper's estimator gives no natural frequencies. Use the sharp criterion.")
    if problem.goal:
        raise InputError("A mode has no size, and so no mean displacement to judge by. Drop the goal.")
    if settings.by != "energy" and not mode_of(settings.by):
        raise InputError(
            f"There is no answer {settings.by} in a frequency analysis. Judge by one such as frequency_1, "
            "or by energy, which here means all of them."
        )


def _check_judged(settings: Settings, problem: Problem) -> None:
    by, physics = settings.by, PHYSICS[problem.physics]
    if by not in physics.answers:
        raise InputError(
            f"There is no answer {by} in {physics.noun}. Judge by {either(['energy', *physics.answers])}."
        )
    if by == "safety_factor" and not all(each.yield_strength for each in problem.materials):
        raise InputError(
            f"{'A' if problem.assignments else 'The'} material has no yield strength, so there is no "
            "safety factor. Add one, or judge by stress."
        )
    if problem.goal:
        raise InputError(f"The part is to be judged both by a goal and by {by}. Drop one of them.")
    if settings.criterion == "paper":
        raise InputError(f"The paper's estimator gives no {by}. Use the sharp criterion, or judge by energy.")


def check_mesh_size(job: Job, subject: Subject) -> None:
    """Finding features may take a minute, and this fault shows without them."""
    if job.task != "features" and job.problem and job.settings.mesh_size and subject.dimension == 3:
        check_size(subject.shape, 3, Medium.of(job.problem, 3).components, job.settings.mesh_size)
