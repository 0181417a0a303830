"""The YAML profile, format version 1: a whole dike, or what the .stix file beside it lacks."""

import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, NonNegativeFloat, PositiveFloat, field_validator, model_validator

from ..core.files import decode, read_bytes
from ..core.records import Core, Record
from ..core.text import InputError, translated
from ..core.yaml_files import read_yaml
from ..published.tables import signal_norms
from .cross_section import Soil
from .profile import Aquifer, Overtopping, Waves

DEFAULTS_NAME = "defaults"  # a profile of this name holds what all those in its folder share
_YAML = (".yaml", ".yml")
_DRAWN = {"surface", "river_side", "points"}  # what a survey stands in for
_NORM_KEYS = {"norm_years", "trajectory"}
_FOLDER_KEY = re.compile(r"""(^|\r|[{,]\s*)["']?folder["']?\s*:""", re.MULTILINE)
_LEAST_LAYERS = 3  # the body, the cover and the aquifer
_LEAST_POINTS = 4  # two toes and two crest lines

_ONLY_SUBSOIL = translated(
    "a D-Soil Model file has no ground line and no strengths. List its segments with `dijkfilter dikes`, and name one "
    "under `subsoil` in a YAML profile, in the YAML file beside a .stix file, or in a mapping file"
)

# YAML reads a name such as 12 as a number.
Name = Annotated[str, BeforeValidator(lambda name: str(name) if type(name) is int else name)]


class Points(Record):
    """Landmarks in the file's own x. Those left out are found from the ground; `berm: false` says there is none."""

    outer_toe_x: float | None = None
    outer_crest_x: float | None = None
    inner_crest_x: float | None = None
    berm_start_x: float | None = None
    berm_end_x: float | None = None
    inner_toe_x: float | None = None
    berm: bool = True


class LayerEntry(Record):
    """A level layer. The first is the dike's body and reaches up to the ground; the last is the aquifer."""

    soil: str
    top_m: float | None = None
    pop_kpa: NonNegativeFloat = 0.0


class SurveyEntry(Record):
    """One cross-section in a file of surface lines. Without `id`, it has the profile's name."""

    file: Path
    id: str | int | None = None
    points: Path | None = None


class SubsoilEntry(Record):
    """One segment of a D-Soil Model file."""

    file: Path
    segment: Name


class ProfileFile(Record):
    """The keys of a YAML profile. Whatever is None gets a default, which the profile then lists as an assumption."""

    format_version: Literal[1] = 1
    name: str | None = None
    norm_years: float | None = Field(default=None, ge=100)
    trajectory: str | None = None
    river_reach: Literal["upper", "lower"] = "upper"
    trajectory_length_m: PositiveFloat = 20_000.0
    core: Core | None = None
    river_side: Literal["left", "right"] | None = None
    points: Points = Points()
    river_level_m: float | None = None
    polder_level_m: float | None = None
    aquifer: Aquifer | None = None
    waves: Waves | None = None
    overtopping: Overtopping | None = None
    water_levels: Path | None = None
    subsoil: SubsoilEntry | None = None

    # Beside a .stix file
    calculation: str | None = None
    drawdown_calculation: str | None = None
    aquifer_top_m: float | None = None
    cover_weight_kn_m3: PositiveFloat | None = None

    # On its own
    survey: SurveyEntry | None = None
    surface: tuple[tuple[float, float], ...] = Field(default=(), max_length=5000)
    layers: tuple[LayerEntry, ...] = Field(default=(), max_length=50)
    soils: tuple[Soil, ...] = ()

    @field_validator("trajectory")
    @classmethod
    def _listed(cls, name: str | None) -> str | None:
        if name is not None and name.lower() not in signal_norms():
            raise InputError(translated("'{name}' is not known").format(name=name))
        return name

    @field_validator("layers")
    @classmethod
    def _from_the_top_down(cls, layers: tuple[LayerEntry, ...]) -> tuple[LayerEntry, ...]:
        tops = [layer.top_m for layer in layers[1:] if layer.top_m is not None]
        has_every_top = len(tops) == len(layers) - 1
        if layers and not (len(layers) >= _LEAST_LAYERS and has_every_top and _rises(tops[::-1])):
            cause = translated(
                "give the body, the cover and the aquifer from the top down, all but the first with a lower top_m"
            )
            raise InputError(cause)
        return layers

    @field_validator("surface")
    @classmethod
    def _one_way(cls, points: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
        x = [point[0] for point in points]
        runs_one_way = _rises(x) or _rises(x[::-1])
        if points and not (len(points) >= _LEAST_POINTS and runs_one_way):
            raise InputError(translated("give four or more points, each with a further x"))
        return tuple(sorted(points))

    @model_validator(mode="after")
    def _one_ground(self) -> Self:
        if self.survey and (both := sorted(_DRAWN & self.model_fields_set)):
            cause = translated("give `survey` or `{name}`, not both")
            raise InputError(cause.format(name=both[0]))
        return self

    def seen_from(self, folder: Path) -> Self:
        """A copy whose paths, which are relative to the YAML file, start with that file's `folder`."""

        def moved(path: Path | None) -> Path | None:
            return None if path is None else folder / str(path).replace("\\", "/")  # as typed on Windows

        update: dict[str, object] = {"water_levels": moved(self.water_levels)} if self.water_levels else {}
        if survey := self.survey:
            update["survey"] = survey.model_copy(update={"file": moved(survey.file), "points": moved(survey.points)})
        if self.subsoil:
            update["subsoil"] = self.subsoil.model_copy(update={"file": moved(self.subsoil.file)})
        return self.model_copy(update=update)

    def over(self, defaults: "ProfileFile") -> Self:
        """A copy with `defaults` for the keys that it leaves out. Its own norm or ground replaces theirs whole."""
        shared = defaults.model_fields_set - self.model_fields_set - {"name"}
        if _NORM_KEYS & self.model_fields_set:
            shared -= _NORM_KEYS
        if self.surface:
            shared -= {"survey"}
        elif self.survey:
            shared -= _DRAWN
        return self.model_copy(update={name: getattr(defaults, name) for name in shared})

    @property
    def stated_norm_years(self) -> float | None:
        """The stricter of `norm_years` and the trajectory's legal norm; None if the file gives neither."""
        legal = signal_norms()[self.trajectory.lower()] if self.trajectory else None
        return max(filter(None, (self.norm_years, legal)), default=None)


def is_mapping(path: Path) -> bool:
    """Whether this is the mapping file of a water board's folder: a YAML file with the key `folder`."""
    if path.suffix.lower() in _YAML:
        with suppress(InputError):  # reading it as a profile will say what is wrong
            return bool(_FOLDER_KEY.search(decode(read_bytes(path), path)))
    return False


def profile_paths(paths: Iterable[Path | str]) -> list[Path]:
    """The .stix files and YAML profiles among these files and folders, each once.

    A YAML file beside a .stix file of the same name stands for that file. Raises `InputError` for a file of another
    kind, and for a folder without profiles.
    """
    found: list[Path] = []
    for path in map(Path, paths):
        if path.is_dir():
            files = sorted(file for file in path.iterdir() if file.suffix.lower() in (".stix", *_YAML))
            files = [file for file in files if file.stem != DEFAULTS_NAME and not is_mapping(file)]
            if not files:
                raise InputError(translated("holds no .stix or .yaml profile"), path)
        elif path.suffix.lower() in (".stix", *_YAML):
            files = [] if path.stem == DEFAULTS_NAME else [path]
        elif path.suffix.lower() == ".soil":
            raise InputError(_ONLY_SUBSOIL, path)
        else:
            raise InputError(translated("is no folder, .stix or .yaml file"), path)
        found += [_sibling(file, file.stem, (".stix",)) or file for file in files]
    return list(dict.fromkeys(found))


def read_profile_file(path: Path) -> ProfileFile:
    """What the YAML says about the profile at `path`, over its folder's defaults.

    `path` is a YAML profile, or a .stix file that may have one beside it. Raises `InputError` if a YAML file is not
    valid, or names a survey for a .stix file.
    """
    is_yaml = path.suffix.lower() in _YAML
    own = path if is_yaml else _sibling(path, path.stem, _YAML)
    shared = _sibling(path, DEFAULTS_NAME, _YAML)
    content = read_yaml(own, ProfileFile) if own else ProfileFile()
    defaults = read_yaml(shared, ProfileFile) if shared else ProfileFile()
    if not is_yaml:
        if content.survey:
            raise InputError(translated("a .stix file has its own ground"), own, "survey")
        defaults = defaults.model_copy(update={"survey": None})
    return content.over(defaults).seen_from(path.parent)


def _rises(values: list[float]) -> bool:
    return all(before < after for before, after in pairwise(values))


def _sibling(path: Path, stem: str, suffixes: tuple[str, ...]) -> Path | None:
    names = (stem + spelling for suffix in suffixes for spelling in (suffix, suffix.upper()))
    return next((path.with_name(name) for name in names if path.with_name(name).is_file()), None)
