from typer.testing import CliRunner

from dijkfilter.cli import app


def test_a_negative_life_is_refused_as_a_life():
    result = CliRunner().invoke(app, ["replace", "window", "50", "-3"])
    assert result.exit_code == 2 and "-3" in result.stderr and "option" not in result.stderr
