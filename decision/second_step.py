"""What follows a screening: the final verdicts, and each trajectory's budget."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..datasets.core.records import Floats
from ..datasets.core.text import InputError, translated
from ..datasets.dikes.profile import Profile
from .follow_up.budget import Budget, budgets_of
from .follow_up.findings import SecondStep
from .follow_up.progress import Progress
from .results import Screening

if TYPE_CHECKING:
    from .follow_up.on_subsoils import Effort

USUAL_SUBSOILS = 16
MOST_SUBSOILS = 256

_BAD_COUNT = translated("{value} is not possible; give a whole number from 1 to {most}")


def analyse_vb(
    screening: Screening,
    *,
    profiles: Sequence[Profile] = (),
    subsoils: int | None = None,
    workers: int = -1,
    progress: Progress | None = None,
    resume_folder: Path | None = None,
    explain: bool = True,
) -> SecondStep:
    """Give each pipe of a screening its final verdict.

    A dike's own profiles decide on all its pipes, whatever the trees said. Along any other dike, a VB pipe that is
    within scope is cleared if it is safe on every possible subsoil that is drawn for that dike. A pipe takes the higher
    of the leak rates of its class and its age, and a stretch must pass at all its points.

    Args:
        screening: The result of `screen`. Its pipes then have `final_verdict`, `cleared_by` and `analysis`.
        profiles: The user's own dikes, from `read_profiles`.
        subsoils: How many a pipe must pass on; more where dike columns are blank. The default is 16.
        workers: The number of processes; -1 takes all cores.
        progress: Called with the work done and its total. If it raises, the screening stays as it was.
        resume_folder: Where to keep results until the run is finished, so that the same call can resume it.
        explain: False saves time by giving the pipes on possible subsoils only their verdicts.

    Returns:
        The analysed pipes, also kept as `screening.second_step`. One that cannot be computed is VB.

    Raises:
        InputError: The number of subsoils is not possible.
    """
    from .later_steps import second_step  # loads the slope engine

    effort = _effort(subsoils, workers, resume_folder)
    found = second_step(screening, profiles, effort, progress, explain=explain)
    screening.second_step = found
    return found


def sum_budgets(
    screening: Screening,
    *,
    profiles: Sequence[Profile] = (),
    subsoils: int | None = None,
    workers: int = -1,
    progress: Progress | None = None,
    resume_folder: Path | None = None,
) -> tuple[Budget, ...]:
    """Sum the flood probability that the pipes add over each trajectory, against what its norm allows them.

    Every pipe counts, FV or VB: on its dike's own profiles, or else as the mean over the possible subsoils. No verdict
    changes. The arguments are those of `analyse_vb`.

    Returns:
        A budget for each trajectory, also kept as `screening.budgets`.

    Raises:
        InputError: The number of subsoils is not possible.
    """
    from .later_steps import added_probabilities  # loads the slope engine

    pipes = added_probabilities(screening, profiles, _effort(subsoils, workers, resume_folder), progress)
    screening.budgets = budgets_of(pipes.assign(is_fv=screening.is_cleared), screening.rules.settings)
    return screening.budgets


def _effort(subsoils: int | None, workers: int, resume_folder: Path | None) -> "Effort":
    """The options of `analyse_vb`, checked. Raises `InputError` if the number of subsoils is not possible."""
    from .follow_up.on_subsoils import Effort

    count = USUAL_SUBSOILS if subsoils is None else subsoils
    if count not in range(1, MOST_SUBSOILS + 1):
        raise InputError(_BAD_COUNT.format(value=count, most=MOST_SUBSOILS), "subsoils")
    return Effort(int(count), workers, resume_folder and Path(resume_folder))


def dike_names(screening: Screening) -> set[str]:
    """Every name by which a row of this screening can ask for an own profile; `read_profiles` needs no others."""
    faced = screening.layout.sections.names[screening.layout.probes["section"].unique()] if screening.layout else ()
    table = screening.table
    return {*table.values["dike"], *table.named_profiles(), *table.dike_profiles.values(), *faced}


def knots_m(screening: Screening, row: int) -> Floats:
    """The offsets at which the possible subsoils of this row's dike are computed.

    They clear a pipe between two knots exactly if they clear it at both.
    """
    from ..analysis.profiles.subsoil_draws import KnownDike

    return KnownDike.of(screening.table.known(row)).knots_m
