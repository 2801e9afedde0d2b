import pytest

from tests.support.room import Room
from tests.support.service import api, app, app_url, database_url, service, unsolved, workshop

__all__ = ["api", "app", "app_url", "database_url", "service", "unsolved", "workshop"]


@pytest.fixture
def room(service, unsolved) -> Room:
    """Around the parks. No job runs unless the test also asks for `workshop`."""
    return Room(service, unsolved)
