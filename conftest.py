import os

import pytest

# The tests run side by side, and threads inside each one's linear algebra would only compete.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


@pytest.fixture(autouse=True)
def _elsewhere(tmp_path, monkeypatch):
    """Run each test and example in an empty folder, so that none can write to the shipped file."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("CATALOG_DB", raising=False)
    monkeypatch.delenv("COLUMNS", raising=False)
