"""Whether rules ever favour a worse pipe: the proof that they do not, or a made-up pipe that shows that they do."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..datasets.core.records import DIAMETER_LIMIT_MM, MAX_PRESSURE_BAR, Floats, Medium
from ..datasets.core.text import Language, Text, translated
from ..rules import RuleSet
from ..rules.common_sense import is_proved
from .screening import screen
from .trees.trained_ranges import limits_of

_PIPES = 1500  # of each medium
_STEPS = 16
# What pipes are drawn from, evenly on a log scale, as far as the rules' own ranges allow.
_DRAWN = {
    "diameter_mm": (20, DIAMETER_LIMIT_MM - 1),
    "pressure_bar": (0.03, MAX_PRESSURE_BAR),
    "leak_rate_per_m_year": (1e-6, 1e-3),
    "norm_years": (300, 100_000),
    "depth_m": (0.5, 3),
    "cover_layer_m": (0.3, 15),
    "crest_width_m": (3, 16),
    "berm_width_m": (1, 40),
    "dike_height_m": (2, 9),
    "inner_slope": (2, 6),
    "outer_slope": (2, 6),
    "wave_height_m": (0.2, 0.7),
    "decimation_height_m": (0.3, 0.8),
    "toe_distance_m": (1, 300),
}
_LESS_IS_BETTER = ("diameter_mm", "pressure_bar", "leak_rate_per_m_year", "norm_years")
_MORE_IS_BETTER = ("toe_distance_m", "cover_layer_m")

_PROVED = translated(
    "Proved, within the trained ranges: a smaller crater, a lower leak rate, a looser norm, a thicker cover, or a "
    "place further from the dike (outside the toes and past any ditch) never loses an FV."
)
_BROKEN = translated("Common sense is broken. This made-up pipe is FV, but VB with {column} {value}: {pipe}.")
_OPEN = translated("Common sense is not proved, although none of the made-up pipes that were tried breaks it.")


@dataclass(frozen=True)
class CommonSense:
    """Whether the proof holds. If not, and one was found, `pipe` is FV and turns VB by the `change` for the better."""

    proved: bool
    pipe: dict[str, Any] | None = None
    change: dict[str, float] | None = None

    @property
    def text(self) -> Text:
        """The outcome in words."""
        if self.pipe is None or self.change is None:
            return _PROVED if self.proved else _OPEN
        [(column, value)] = self.change.items()
        cells = (Text.join([name, cell], " ") for name, cell in self.pipe.items())
        return _BROKEN.format(column=column, value=value, pipe=Text.join(cells, "; "))

    def as_dict(self, language: Language = "en") -> dict[str, Any]:
        """What `--format json` prints."""
        return vars(self) | {"text": self.text.say(language)}


def check_common_sense(rules: RuleSet) -> CommonSense:
    """Prove that no pipe loses an FV by being better. Where the proof fails, search for a pipe that does."""
    if is_proved(rules):
        return CommonSense(proved=True)
    random = np.random.default_rng(0)
    for column in (*_MORE_IS_BETTER, *_LESS_IS_BETTER):
        for medium in rules.ranges:
            pipes = _improving_pipes(rules, medium, column, random)
            is_fv = screen(pipes, rules=rules).is_fv
            is_same_pipe = pipes.index[:-1] == pipes.index[1:]
            for row in np.flatnonzero(is_fv[:-1] & ~is_fv[1:] & is_same_pipe).tolist():
                pipe = {
                    str(name): cell for name, cell in pipes.iloc[[row]].dropna(axis=1).to_dict("records")[0].items()
                }
                return CommonSense(False, pipe, {column: float(pipes[column].iloc[row + 1])})
    return CommonSense(proved=False)


def _improving_pipes(rules: RuleSet, medium: Medium, column: str, random: np.random.Generator) -> pd.DataFrame:
    """Random pipes, each on several rows with one index, in which `column` gets better from row to row."""
    trained = limits_of(rules, medium)

    def draw(name: str, *shape: int) -> Floats:
        low, high = _DRAWN[name]
        if name in trained:
            low, high = np.clip([low, high], trained[name].min if name not in _LESS_IS_BETTER else 0, trained[name].max)
        values = low * (high / max(low, 1e-9)) ** random.random(shape)
        return np.clip(np.char.mod("%.3g", values).astype(float), low, high)

    def either(*choices: Any) -> Any:
        return random.choice(choices, _PIPES)

    cells = {name: draw(name, _PIPES) for name in _DRAWN}
    cells |= {"side": either("land", "river"), "core": either("clay", "sand"), "ditch_depth_m": either(0.0)}
    cells["berm_width_m"] *= either(0, 1)
    if column != "toe_distance_m":
        # Half of the pipes then lie in the dike, and half of the dikes may have a ditch.
        in_dike = either(True, False)
        inner_toe_m = cells["crest_width_m"] + cells["berm_width_m"] + cells["dike_height_m"] * cells["inner_slope"]
        cells["offset_m"] = np.where(in_dike, (random.uniform(-0.3, 1, _PIPES) * inner_toe_m).round(1), np.nan)
        cells["toe_distance_m"] = np.where(in_dike, np.nan, cells["toe_distance_m"])
        cells["side"] = np.where(in_dike, np.array(None), cells["side"])
        cells["ditch_depth_m"] = either(0, np.nan)
    pipes = pd.DataFrame({"medium": medium} | cells)
    steps = np.sort(draw(column, _PIPES, _STEPS))
    steps = steps if column in _MORE_IS_BETTER else steps[:, ::-1]
    return pipes.loc[pipes.index.repeat(_STEPS)].assign(**{column: steps.ravel()})
