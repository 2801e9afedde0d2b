from tests.support.search_paths import search_path  # noqa: F401 - It applies itself.
