import gc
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


def pytest_sessionstart():
    """Fill the kernels' cache, so that no test meets the note that they are being compiled."""
    import numpy as np

    from catalog.generate.orderly import Task, least_sets
    from catalog.locc.numerics.polar import polar
    from catalog.surveys.summaries import kernel_detectors

    kernel_detectors(3, 3, least_sets(Task(3, 3, (0,), (1,))))
    polar(np.eye(2))


def pytest_collection_finish():
    """Spend less time looking for garbage. The libraries that were imported live until the end."""
    gc.freeze()
    gc.set_threshold(20_000)


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="Leave out the tests marked slow.")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("slow")])
        items[:] = [item for item in items if not item.get_closest_marker("slow")]
