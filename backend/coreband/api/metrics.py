"""Prometheus metrics. Every label takes its values from the code, never from a request."""

from collections.abc import Iterator
from itertools import product
from typing import get_args

from prometheus_client import (
    CollectorRegistry,
    Counter,
    Gauge,
    Histogram,
    ProcessCollector,
    generate_latest,
)
from prometheus_client.core import GaugeMetricFamily
from prometheus_client.registry import Collector
from sqlalchemy.exc import SQLAlchemyError

from coreband.api.probes import Probe
from coreband.store.database import Database
from coreband.store.tables import Lane
from coreband.workshop.errors import UnavailableError
from coreband.workshop.queue.service import UNFINISHED, read_workload


class Metrics:
    """Requests are this process's own. Jobs and sessions are the whole installation's."""

    def __init__(self, database: Database) -> None:
        self._registry = registry = CollectorRegistry()
        self.requests = Counter(
            "coreband_requests", "Requests answered.", ["route", "status"], registry=registry
        )
        self.seconds = Histogram(
            "coreband_request_seconds",
            "Time until an answer's first byte.",
            ["route"],
            buckets=(0.01, 0.05, 0.2, 0.5, 2, 10),
            registry=registry,
        )
        self.open_requests = Gauge(
            "coreband_open_requests", "Requests under way, event streams too.", registry=registry
        )
        ProcessCollector(registry=registry)
        registry.register(_WorkloadCollector(database))

    def as_text(self) -> bytes:
        return generate_latest(self._registry)


class _WorkloadCollector(Collector):
    def __init__(self, database: Database) -> None:
        self._workload = Probe(lambda: read_workload(database))

    def collect(self) -> Iterator[GaugeMetricFamily]:
        try:
            workload = self._workload.answer()
        except (SQLAlchemyError, UnavailableError):
            workload = None
        up = int(workload is not None)
        yield GaugeMetricFamily("coreband_database_up", "1 if the database answers.", up)
        if workload is None:
            return
        yield GaugeMetricFamily("coreband_sessions", "Sessions stored.", workload.sessions)
        jobs = GaugeMetricFamily("coreband_jobs", "Unfinished jobs.", labels=["lane", "state"])
        for lane, state in product(get_args(Lane), UNFINISHED):
            jobs.add_metric([lane, state], workload.jobs.get((lane, state), 0))
        yield jobs
        waits = GaugeMetricFamily(
            "coreband_oldest_queued_seconds", "Age of the oldest queued job.", labels=["lane"]
        )
        for lane in get_args(Lane):
            waits.add_metric([lane], workload.longest_waits.get(lane, 0))
        yield waits
