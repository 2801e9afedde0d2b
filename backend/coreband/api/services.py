"""What a running server has, and how a route asks for it."""

from dataclasses import dataclass, field
from threading import Event
from typing import Annotated, Protocol, cast

from fastapi import Depends, Request

from coreband.api.answer_desk import AnswerDesk
from coreband.api.metrics import Metrics
from coreband.api.usher import Usher
from coreband.api.watcher import Watcher
from coreband.settings import Settings
from coreband.store.database import Database
from coreband.store.tables import Lane
from coreband.workshop.portfolio_shelf import PortfolioShelf


class Runner(Protocol):
    def wake(self, lane: Lane = "short") -> None:
        """Say that a job has been committed. It never blocks and never fails."""

    def stop(self) -> None: ...


@dataclass
class Services:
    settings: Settings
    database: Database
    runner: Runner
    closing: Event = field(default_factory=Event)
    shelf: PortfolioShelf = field(default_factory=PortfolioShelf)
    watcher: Watcher = field(init=False)
    usher: Usher = field(init=False)
    answer_desk: AnswerDesk = field(init=False)
    metrics: Metrics = field(init=False)

    def __post_init__(self) -> None:
        self.metrics = Metrics(self.database)
        self.watcher = Watcher(self.database)
        self.usher = Usher(self.database, self.watcher)
        self.answer_desk = AnswerDesk(self.database)


async def _services(request: Request) -> Services:
    return cast(Services, request.app.state.services)


Service = Annotated[Services, Depends(_services)]
