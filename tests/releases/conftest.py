from tests.support.service import api, app, app_url, database_url, service

__all__ = ["api", "app", "app_url", "database_url", "service"]
