import pytest
from knotary_cli import run_json


@pytest.fixture(scope="session", name="findings")
def findings_of_all_papers():
    result = run_json("papers")
    assert result["pass"] and result["failed"] == 0
    return result["findings"]
