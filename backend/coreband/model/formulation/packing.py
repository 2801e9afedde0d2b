"""Portfolios as they are stored and archived: a row of bytes each."""

from collections.abc import Collection, Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from coreband.errors import Flaw, InvalidInputError
from coreband.model.schema.model import Model
from coreband.model.schema.plans import Plan, PlanEntry, completed_entry, open_starts
from coreband.model.schema.projects import Project
from coreband.model.schema.rules import RequiresRule
from coreband.rpm import api as rpm

Packed = NDArray[np.uint8]


class Stage(NamedTuple):
    """A bit that is set when an alternative starts in the period at `start`, or earlier."""

    start: int
    bit: int


class Packing:
    """A row is `numpy.packbits` of one flag for each project, in the model's order.

    The flags of options and starts follow. Each alternative has a stage for each start that is open
    to it, so its last stage says that it is held. That of a project with no options is the
    project's own flag. Where nothing depends on time, only the earliest start has a stage.
    """

    def __init__(self, model: Model) -> None:
        self._projects = {project.id: project for project in model.projects}
        self._ids = np.array(list(self._projects), dtype=object)
        self._periods = model.periods
        self.positions = {key: position for position, key in enumerate(self._projects)}
        self.owners = list(range(len(self._ids)))
        """For each bit, the position of its project."""
        timed = _depends_on_time(model)
        self.stages = {
            key: dict(self._lay_out(project, timed=timed))
            for key, project in self._projects.items()
        }
        """By project and option, the earliest first."""
        self.width = -(-len(self.owners) // 8)
        """Bytes in a row."""

    def read(self, stored: bytes | bytearray) -> Packed:
        return np.frombuffer(stored, np.uint8).reshape(-1, self.width)

    def completed(self, projects: Collection[str], plan: Mapping[str, PlanEntry] | None) -> Plan:
        """The plan of these projects, in the model's order. A start left out is the earliest.

        Raises InvalidInputError for what the model does not allow, or an option that is left out.
        """
        wanted, plan = set(projects), plan or {}
        unknown = sorted(wanted - self._projects.keys())
        # The reader of a sheet may have made the ids, so a list with none right gets an example.
        example = next(iter(self._projects), None) if len(unknown) == len(wanted) else None
        hint = f"; the ids look like {example!r}" if example else ""
        flaws = [Flaw("projects", f"there is no project {key!r}{hint}") for key in unknown]
        flaws += [Flaw(f"plan.{key}", "is not among the projects") for key in plan.keys() - wanted]
        whole = {}
        for key in filter(wanted.__contains__, self._projects):
            try:
                whole[key] = completed_entry(self._projects[key], plan.get(key, {}), self._periods)
            except InvalidInputError as error:
                flaws += error.flaws
        if flaws:
            raise InvalidInputError(*flaws)
        return whole

    def pack(
        self, projects: Collection[str], plan: Mapping[str, PlanEntry] | None = None
    ) -> Packed:
        flags = np.zeros(len(self.owners), np.bool_)
        for key, entry in self.completed(projects, plan).items():
            *earlier, last = self.stages[key][entry.get("option")]
            start = self._periods.index(entry["start"]) if earlier else 0
            later = (stage.bit for stage in earlier if stage.start >= start)
            flags[[self.positions[key], last.bit, *later]] = True
        return np.packbits(flags)

    def project_ids(self, row: Packed) -> list[str]:
        ids: list[str] = self._ids[self.membership(row)].tolist()
        return ids

    def plan(self, row: Packed) -> Plan:
        flags = self.flags(row).tolist()
        plan: Plan = {key: {} for key in self.project_ids(row)}
        for key, entry in plan.items():
            option, start = next(
                (option, stage.start)
                for option, stages in self.stages[key].items()
                for stage in stages
                if flags[stage.bit]
            )
            if option is not None:
                entry["option"] = option
            if self._periods:
                entry["start"] = self._periods[start]
        return plan

    def flags(self, rows: Packed) -> rpm.Flags:
        """For a row, or for each of several, a flag for each bit."""
        return np.unpackbits(rows, axis=-1, count=len(self.owners)).view(np.bool_)

    def membership(self, rows: Packed) -> rpm.Flags:
        """For a row, or for each of several, a flag for each project in the model's order."""
        return np.unpackbits(rows, axis=-1, count=len(self._ids)).view(np.bool_)

    def holding(self, rows: Packed, project: str, option: str | None = None) -> rpm.Flags:
        """Which of the portfolios hold the project, or this option of it."""
        byte, bit = divmod(self.bit_of(project, option), 8)
        return (rows[:, byte] & (0x80 >> bit)).astype(np.bool_)

    def bit_of(self, project: str, option: str | None = None) -> int:
        return self.positions[project] if option is None else self.stages[project][option][-1].bit

    def by_start(self, project: str, holders: rpm.Integers) -> dict[str, int]:
        """How many portfolios start the project in each period, from how many have each bit."""
        counts = dict.fromkeys(self._periods, 0)
        for stages in self.stages[project].values() if self._periods else ():
            totals = [int(holders[stage.bit]) for stage in stages]
            for stage, (before, total) in zip(stages, pairwise([0, *totals]), strict=True):
                counts[self._periods[stage.start]] += total - before
        return counts

    def sizes(self, rows: Packed) -> rpm.Integers:
        """How many projects each portfolio holds."""
        own = np.packbits(np.arange(len(self.owners)) < len(self._ids))
        return np.asarray(np.bitwise_count(rows & own).sum(axis=1, dtype=np.int64))

    def find(self, rows: Packed, plan: Mapping[str, PlanEntry]) -> rpm.Integers:
        """The positions of the portfolios that have just this plan."""
        return np.flatnonzero((rows == self.pack(plan, plan)).all(axis=1))

    def has_stray_bits(self, rows: Packed) -> bool:
        """Whether a bit is set that stands for nothing."""
        return bool((rows & ~np.packbits(np.ones(len(self.owners), np.bool_))).any())

    def _lay_out(
        self, project: Project, *, timed: bool
    ) -> Iterator[tuple[str | None, list[Stage]]]:
        """Gives each alternative of a project its stages, and adds their bits to `owners`."""
        position = self.positions[project.id]
        for option, own in project.alternatives.items():
            starts = open_starts(project, own, self._periods)
            if not timed:
                starts = starts[:1]
            # With no options, the last stage is the project's own bit.
            own_bit = [position] if option is None else []
            new_bits = range(len(self.owners), len(self.owners) + len(starts) - len(own_bit))
            self.owners += [position] * len(new_bits)
            yield option, list(map(Stage, starts, [*new_bits, *own_bit]))


def _depends_on_time(model: Model) -> bool:
    return (
        model.delay_loss > 0
        or any(pot.periods for resource in model.resources for pot in resource.pots)
        or any(isinstance(rule, RequiresRule) and rule.finished for rule in model.rules)
    )
