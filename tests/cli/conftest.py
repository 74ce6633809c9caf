import pytest
from click.testing import CliRunner

from skseizure.cli import main
from tests.detection.helpers import small_corpus


@pytest.fixture(scope="session")
def run():
    """Return a function that runs a command, checks its exit code and gives its result."""

    def invoke(*arguments, code=0):
        result = CliRunner().invoke(main, [str(a) for a in arguments], catch_exceptions=False)
        assert result.exit_code == code, result.output
        assert "Traceback" not in result.output
        assert "Unexpected" not in result.output
        return result

    return invoke


@pytest.fixture(scope="session")
def bids(tmp_path_factory):
    """A simulated BIDS tree of two patients with three records each. Tests must not change it."""
    folder = tmp_path_factory.mktemp("bids")
    small_corpus(folder, n_patients=2, n_records=3, record_duration=90)
    return folder


@pytest.fixture(scope="session")
def model(run, bids, tmp_path_factory):
    path = tmp_path_factory.mktemp("model") / "model.skops"
    run("train", bids, "-o", path)
    return path
