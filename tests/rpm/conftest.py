import pytest

from coreband.model import warm_up
from tests.support.search_paths import search_path  # noqa: F401 - It applies itself.


@pytest.fixture(scope="session", autouse=True)
def compiled():
    """Otherwise the first compile would count against some test's time limit."""
    warm_up()
