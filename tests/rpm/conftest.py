import pytest

from coreband.model import warm_up


@pytest.fixture(scope="session", autouse=True)
def compiled():
    """Otherwise the first compile would count against some test's time limit."""
    warm_up()
