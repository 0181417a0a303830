"""Generated dikes that never change, so that the figures in the manual can be repeated."""

from collections.abc import Iterator
from pathlib import Path

from dijkfilter.analysis.failure import FailureAnalysis
from dijkfilter.analysis.profiles.calibrate import CalibrationError, calibrate
from dijkfilter.analysis.profiles.schematise import build_profile
from dijkfilter.datasets.dikes.population import draw_dikes, read_population

POPULATION = read_population(Path(__file__).parents[1] / "tests" / "released" / "population.yaml")


def analysed_dikes(count: int, seed: int) -> Iterator[FailureAnalysis]:
    """Of this many dikes, those that can be made to just meet their norm."""
    for design in draw_dikes(POPULATION, count, seed):
        try:
            yield FailureAnalysis(calibrate(build_profile(design)))
        except CalibrationError:
            continue
