from tests.support.service import database_url

__all__ = ["database_url"]
