from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings

matplotlib.use("Agg")
settings.register_profile("quick", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("quick")


@pytest.fixture
def external():
    """The folder of nursing home records, which the project may check against but not ship."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "external"
    if not folder.is_dir():
        pytest.skip("the nursing home records are not shipped, and there is no copy beside this checkout")
    return folder


@pytest.fixture(autouse=True)
def close_figures():
    yield
    import matplotlib.pyplot as plt

    plt.close("all")
