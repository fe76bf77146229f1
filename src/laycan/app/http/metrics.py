"""Prometheus metrics. Those of jobs and workers come from the database, alike in every API process."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from http import HTTPMethod
from typing import get_args

import prometheus_client as prometheus
from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, HistogramMetricFamily, Metric
from prometheus_client.registry import Collector
from sqlalchemy import Connection

from laycan.app.store.jobs import JobKind, count_jobs, oldest_queued_seconds
from laycan.app.store.totals import DURATION_BUCKETS, Total, read_totals
from laycan.app.store.workers import live_workers

MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8"
_OUTCOMES = ("succeeded", "failed", "cancelled")


class RequestMetrics:
    """This process's own requests."""

    def __init__(self) -> None:
        self._registry = prometheus.CollectorRegistry()
        prometheus.ProcessCollector(registry=self._registry)
        self._seconds = prometheus.Histogram(
            "laycan_http_request_duration_seconds",
            "Time taken to answer a request.",
            ["method", "route", "status"],
            buckets=(0.005, 0.025, 0.1, 0.5, 2.5, 10),
            registry=self._registry,
        )

    def observe(self, method: str, route: str, status: int, seconds: float) -> None:
        # A caller can make up any number of methods, and each label lives for ever.
        known_method = method if method in HTTPMethod.__members__ else "other"
        self._seconds.labels(known_method, route, status).observe(seconds)

    def render(self, job_metrics: Sequence[Metric] | None) -> bytes:
        """`job_metrics` is None while the database is away."""
        up = GaugeMetricFamily("laycan_database_up", "1 if the database answers.", job_metrics is not None)
        return prometheus.generate_latest(_Sample([*self._registry.collect(), up, *(job_metrics or ())]))


@dataclass(frozen=True)
class _Sample(Collector):
    metrics: list[Metric]

    def collect(self) -> list[Metric]:
        return self.metrics


def read_job_metrics(connection: Connection) -> list[Metric]:
    totals = read_totals(connection)
    return [
        GaugeMetricFamily("laycan_queue_depth", "Jobs that wait.", count_jobs(connection, "queued")),
        GaugeMetricFamily(
            "laycan_queue_age_seconds", "Age of the oldest.", oldest_queued_seconds(connection)
        ),
        GaugeMetricFamily("laycan_jobs_running", "Jobs being solved.", count_jobs(connection, "running")),
        GaugeMetricFamily(
            "laycan_workers_alive", "Workers lately heard from.", len(live_workers(connection))
        ),
        *_outcomes(totals),
        _durations([total for total in totals if total.outcome in _OUTCOMES]),
    ]


def _outcomes(totals: list[Total]) -> Iterator[Metric]:
    """Every series is there from the start, so that a first failure shows as a rise."""
    jobs: Counter[tuple[str, str]] = Counter()
    for total in totals:
        jobs[total.kind, total.outcome] += total.jobs
    finished = CounterMetricFamily("laycan_jobs_finished", "Jobs that ended.", labels=["kind", "outcome"])
    retries = CounterMetricFamily("laycan_job_retries", "Attempts lost and made again.", labels=["kind"])
    for kind in get_args(JobKind):
        retries.add_metric([kind], jobs[kind, "retried"])
        for outcome in _OUTCOMES:
            finished.add_metric([kind, outcome], jobs[kind, outcome])
    yield from (finished, retries)


def _durations(totals: list[Total]) -> Metric:
    by_kind = defaultdict(list)
    for total in totals:
        by_kind[total.kind].append(total)
    histogram = HistogramMetricFamily("laycan_job_duration_seconds", "From start to end.", labels=["kind"])
    for kind in get_args(JobKind):
        buckets = [
            (
                str(limit).replace("inf", "+Inf"),
                sum(total.jobs for total in by_kind[kind] if total.up_to_seconds <= limit),
            )
            for limit in DURATION_BUCKETS
        ]
        histogram.add_metric([kind], buckets, sum(total.seconds for total in by_kind[kind]))
    return histogram
