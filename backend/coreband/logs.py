"""The log, on standard error: plain lines for a person, or JSON lines for a collector."""

import json
import logging
from datetime import UTC, datetime
from typing import Any

from sqlalchemy.exc import SQLAlchemyError

from coreband.settings import Settings


def start_logging(settings: Settings) -> None:
    handler = logging.StreamHandler()
    as_json = settings.log_format == "json"
    handler.setFormatter(_JsonLines() if as_json else _PlainLines("%(levelname)s: %(message)s"))
    # Libraries stay at warnings: below that they log URLs and query parameters.
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    logging.getLogger("coreband").setLevel(settings.log_level.upper())


def note(event: str, **facts: object) -> None:
    """Logs a routine event. The facts must hold no secret, and nothing that a user wrote."""
    logging.getLogger("coreband").info(event, extra={"facts": facts})


def log_failed_poll(logger: logging.Logger, error: Exception) -> None:
    """Logs an error in a polling loop that will try again. Only a bug gets a traceback."""
    if isinstance(error, SQLAlchemyError):
        logger.warning("The database is out of reach: %s", error)
    else:
        logger.error("A poll failed, and will be tried again", exc_info=error)


def _facts_of(record: logging.LogRecord) -> dict[str, Any]:
    return getattr(record, "facts", {})


class _PlainLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        facts = (f"{name}={value}" for name, value in _facts_of(record).items())
        return " ".join([super().format(record), *facts])


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage().strip(),
            **_facts_of(record),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps(line, default=str)
