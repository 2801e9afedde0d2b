"""Gathers the answers that arrive while one commit is under way into the next.

A lone answer waits for nothing, and a whole room answering at once costs a few commits. Nobody
is told that an answer is saved before its commit has ended.
"""

import asyncio

from fastapi.concurrency import run_in_threadpool

from coreband.store.database import Database
from coreband.workshop.room.answers import Submission, save_answers
from coreband.workshop.room.schemas import Receipt

_Round = tuple[str, int]
_Waiting = list[tuple[Submission, asyncio.Future[Receipt | Exception | None]]]


class GroupCommit:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._waiting: dict[_Round, _Waiting] = {}
        self._committers: dict[_Round, asyncio.Task[None]] = {}

    async def submit(self, session_id: str, number: int, submission: Submission) -> Receipt | None:
        """None means that the key is no participant's."""
        place = (session_id, number)
        outcome: asyncio.Future[Receipt | Exception | None] = asyncio.Future()
        self._waiting.setdefault(place, []).append((submission, outcome))
        if place not in self._committers:
            self._committers[place] = asyncio.create_task(self._commit_batches(place))
        receipt = await asyncio.shield(outcome)
        if isinstance(receipt, Exception):
            raise receipt
        return receipt

    async def _commit_batches(self, place: _Round) -> None:
        while batch := self._waiting.pop(place, None):
            submissions = [submission for submission, _ in batch]
            try:
                saved = await run_in_threadpool(save_answers, self._database, *place, submissions)
            except Exception as error:  # noqa: BLE001 - Each request raises it again.
                for _, outcome in batch:
                    outcome.set_result(error)
            else:
                for (_, outcome), result in zip(batch, saved, strict=True):
                    outcome.set_result(result)
        del self._committers[place]
