import pytest
from typer.testing import CliRunner

from laycan.cli import build_app


@pytest.mark.parametrize("fault", [EOFError, ZeroDivisionError])
def test_a_fault_of_our_own_does_not_exit_as_infeasible(monkeypatch, fault):
    def broken():
        raise fault

    monkeypatch.setattr("laycan.cli.database.load_settings", broken)
    result = CliRunner().invoke(build_app(), ["keys", "list"])
    assert (result.exit_code, fault.__name__ in result.stderr) == (3, True)
    assert CliRunner().invoke(build_app(), ["keys", "no-such-command"]).exit_code == 2
