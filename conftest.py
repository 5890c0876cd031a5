import pytest


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    """Run each test and example in an empty folder, so that none can write to the shipped file."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CATALOG_DB", raising=False)
    monkeypatch.delenv("COLUMNS", raising=False)
