from tests.support.room import room
from tests.support.service import api, app, app_url, database_url, service, unsolved, workshop

__all__ = ["api", "app", "app_url", "database_url", "room", "service", "unsolved", "workshop"]
