"""Which of the user's profiles a row of a pipe table names."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from ...datasets.dikes.profile import Profile
from ...datasets.pipes.table import PipeTable
from ...datasets.published.tables import signal_norms

Scenarios = tuple[Profile, ...]


def name_key(name: str) -> str:
    """A row's name for a profile, as it is compared."""
    return name.casefold().removesuffix(".stix").removesuffix(".yaml")


def section_names(dike_section: str) -> tuple[str, ...]:
    """The names by which a row can mean a dike section. The last is that without its trajectory.

    >>> section_names("38-1/01A")
    ('38-1/01a', '38-1_01a', '01a')
    """
    name = dike_section.casefold()
    trajectory, rest = _split(name)
    return (name, f"{trajectory}_{rest}", rest) if trajectory else (name,)


class ProfileNames:
    """The profiles by the names that a row can use: all those of a dike section, or a single one by its own name."""

    def __init__(self, profiles: Sequence[Profile]) -> None:
        scenarios: dict[str, list[Profile]] = defaultdict(list)
        for profile in profiles:
            if profile.dike_section:
                scenarios[profile.dike_section.casefold()].append(profile)
        self._sections = {name: tuple(found) for name, found in scenarios.items()}
        self._single = {profile.name.casefold(): profile for profile in profiles}
        others = [(other, name) for name in scenarios for other in section_names(name)[1:]]
        uses = Counter(other for other, _ in others)
        plain = [profile for profile in profiles if not profile.dike_section]
        taken = {profile.name.casefold() for profile in plain}
        self._full_names = {other: name for other, name in others if uses[other] == 1 and other not in taken}
        # One YAML profile or .stix file serves the rows that name none. One section of a folder does not.
        if len(profiles) == len(plain) == 1:
            self._single[""] = plain[0]
        elif len(scenarios) == 1 and all(profile.gaps.sections for profile in profiles):
            self._sections[""] = tuple(profiles)

    @property
    def names(self) -> list[str]:
        return [name for name in (*self._sections, *self._full_names, *self._single) if name]

    def has(self, name: str, trajectory: str) -> bool:
        return bool(self.section(name, trajectory) or self.single(name))

    def of_rows(self, table: PipeTable) -> NDArray[np.object_]:
        """What each row calls its profile. Its `dike` counts where it names no profile, or one that is not there."""
        rows = zip(table.named_profiles(), table.values["dike"], table.values["trajectory"], strict=True)
        return np.array([self._of_row(*row) for row in rows], object)

    def _of_row(self, profile: str, dike: str, trajectory: str) -> str:
        falls_back = not self.has(profile, trajectory) and dike != "" and self.has(dike, trajectory)
        return dike if profile == "" or falls_back else profile

    def section(self, name: str, trajectory: str) -> Scenarios:
        """The scenarios of the section of this name, on this trajectory if that is known; none if there is none."""
        key = name_key(name)
        if key in self._sections:
            return self._sections[key]
        full_name = self._full_names.get(key)
        is_meant = full_name is not None and trajectory.casefold() in ("", _split(full_name)[0])
        return self._sections[full_name] if full_name and is_meant else ()

    def single(self, name: str) -> Profile | None:
        """The one profile of this name."""
        key = name_key(name)
        return None if key in self._full_names else self._single.get(key)


def _split(dike_section: str) -> tuple[str, str]:
    """The statutory trajectory that a section's name starts with, if any, and the rest."""
    trajectory, _, rest = dike_section.partition("/")
    return (trajectory, rest) if rest and trajectory in signal_norms() else ("", dike_section)
