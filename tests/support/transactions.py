"""Watches for computation inside a transaction, which would hold up other sessions."""

import threading
import traceback
from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from sqlalchemy import event

from coreband.model.changes.apply import ModelEditor
from coreband.model.formulation.constraints import Constraints
from coreband.model.formulation.items import Items
from coreband.rpm import api as rpm
from coreband.rpm import effort


@contextmanager
def computing_in_transactions(database):
    """Yields a list, which gains a traceback whenever a thread computes with a transaction open.

    Weight sets, pooling and the merging of answers all pass checkpoints, which ask what effort is
    applied. Every search or assessment needs the constraints and the values first.
    """
    offences, here = [], threading.local()

    def watched(function):
        def entered(*arguments, **by_name):
            if getattr(here, "connections", 0):
                offences.append("".join(traceback.format_stack(limit=12)))
            return function(*arguments, **by_name)

        return entered

    def count(step):
        return lambda *_: setattr(here, "connections", getattr(here, "connections", 0) + step)

    class Applied:
        get = staticmethod(watched(effort._APPLIED.get))
        set, reset = effort._APPLIED.set, effort._APPLIED.reset

    with ExitStack() as stack:
        for name, listener in (("checkout", count(1)), ("checkin", count(-1))):
            event.listen(database.engine, name, listener)
            stack.callback(event.remove, database.engine, name, listener)
        stack.enter_context(patch.object(effort, "_APPLIED", Applied))
        for owner, name in (
            (rpm, "start"),
            (rpm, "weight_set"),
            (Constraints, "__init__"),
            (Items, "values"),
            (ModelEditor, "finish"),
        ):
            stack.enter_context(patch.object(owner, name, watched(getattr(owner, name))))
        yield offences
