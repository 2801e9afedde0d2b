"""Puts the API and the app together."""

from importlib.metadata import version
from pathlib import Path
from typing import Any

from fastapi import FastAPI
from fastapi.middleware.gzip import GZipMiddleware
from fastapi_offline import FastAPIOffline

from coreband.api import problems
from coreband.api.callers import COOKIE
from coreband.api.front_end import BUILT_APP, FrontEnd
from coreband.api.middleware import ProtectiveHeaders, Recorder
from coreband.api.routes import (
    accounts,
    advice,
    decisions,
    drafts,
    events,
    exports,
    imports,
    lists,
    operation,
    phases,
    portfolios,
    replanning,
    report,
    room,
    rounds,
    sessions,
    sharing,
)
from coreband.api.services import Services

_DESCRIPTION = """
A **session** is a workshop on one decision. Its **phases** each hold a model and its result, and
a new phase is made by applying changes to an earlier one. The **current** phase is the one that
the workshop is at. A result has the non-dominated **portfolios**, and says of each project whether
it is **core** (in all of them), **borderline** (in some) or **exterior** (in none).

Send an API key as `Authorization: Bearer KEY`. A session's routes are for its facilitators, unless
they say otherwise. Errors are RFC 9457 problem documents.
"""
_TAGS = {
    "Sessions": "Starting, reading and following a session.",
    "Phases": "Changing the model, undoing a change, and comparing the results.",
    "Draft": "A model that the facilitators edit together, before it becomes a phase.",
    "Import": "Reading projects from a spreadsheet.",
    "Portfolios": "A phase's non-dominated portfolios, and any other that you name.",
    "Advice": "Analyses of a phase's result, and the organisation's own list to audit.",
    "Room": "Participants, who join on their phones with no account.",
    "Rounds": "Questions put to the participants: weights, scores, or a vote on one project.",
    "Decision": "The portfolio that is chosen, its sign-off, and planning again from it.",
    "Export": "The board paper, tables, model files and archives.",
    "Sharing": "Letting co-facilitators and projectors into a session.",
    "Accounts": "Signing in, and your password and API keys.",
    "Operation": "Health checks.",
}


def create_app(services: Services | None, built_app: Path = BUILT_APP) -> FastAPI:
    """With no services, the app can only describe itself."""
    app = FastAPIOffline(
        title="Coreband",
        summary="Facilitated decision workshops with Robust Portfolio Modeling",
        description=_DESCRIPTION.strip(),
        openapi_tags=[{"name": name, "description": text} for name, text in _TAGS.items()],
        version=version("coreband"),
        redoc_url=None,
        static_url="/docs/assets",
        swagger_ui_parameters={"validatorUrl": None},
        separate_input_output_schemas=False,
        generate_unique_id_function=lambda route: route.name,
        # It would record addresses and the values in refused requests, such as answers.
        telemetry={"tracing": False, "metrics": False, "logs": False},
    )
    app.state.services = services
    app.add_middleware(GZipMiddleware, compresslevel=5)
    app.add_middleware(ProtectiveHeaders)
    app.add_middleware(Recorder)
    problems.answer_errors_with_problems(app)
    errors: dict[int | str, dict[str, Any]] = {
        "default": {"model": problems.Problem, "description": "What went wrong, and where."}
    }
    for part in (
        rounds,  # Routes are tried in order, and a whole room answers at once.
        sessions,
        events,
        phases,
        drafts,
        imports,
        exports,
        report,
        portfolios,
        advice,
        lists,
        decisions,
        replanning,
        room,
        sharing,
        accounts,
    ):
        app.include_router(part.router, prefix="/api/v1", responses=errors)
    app.include_router(operation.router, responses=errors)
    app.router.default = FrontEnd(built_app)
    _complete_the_description(app)
    return app


def _summarise(operation: dict[str, Any]) -> None:
    """Makes the docstring's first paragraph the summary, in place of the function's name."""
    first, _, rest = operation.pop("description", "").partition("\n\n")
    operation["summary"] = " ".join(first.split())
    if rest:
        operation["description"] = rest


def _complete_the_description(app: FastAPI) -> None:
    """Adds what FastAPI cannot infer: summaries, the cookie, and the media type of errors."""
    generate = app.openapi

    def openapi() -> dict[str, Any]:
        if app.openapi_schema:
            return app.openapi_schema
        document = generate()
        cookie = {"type": "apiKey", "in": "cookie", "name": COOKIE}
        document["components"]["securitySchemes"]["cookie"] = cookie
        for operations in document["paths"].values():
            for described in operations.values():
                _summarise(described)
                if "security" in described:
                    described["security"] = [{"key": []}, {"cookie": []}]
                # FastAPI lists an error's schema under the media type of the route's success.
                if error := described["responses"].get("default"):
                    (content,) = error["content"].values()
                    error["content"] = {problems.MEDIA_TYPE: content}
        return document

    app.openapi = openapi  # type: ignore[method-assign]
