"""Prometheus metrics. No label holds anything that a caller chose, so their number is bounded."""

import os
import time
from collections.abc import Iterator, Mapping

from fastapi import APIRouter, Request, Response
from prometheus_client import CollectorRegistry, Counter, Histogram, generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.multiprocess import MultiProcessCollector
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lodewave.api.dependencies import Db, StaffRoute
from lodewave.services.queries.vitals import Vitals, take_vitals

router = APIRouter(tags=["server"], route_class=StaffRoute)

_METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}
_BUCKETS_S = (0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 10)
_TEXT = "text/plain; version=0.0.4; charset=utf-8"


class Meters:
    """One application's counts. Where several processes serve, the library keeps them in shared files."""

    def __init__(self) -> None:
        self.registry = own = CollectorRegistry()
        by_route = ("method", "route")
        self.requests = Counter("lodewave_requests", "Replies begun.", (*by_route, "status"), registry=own)
        self.seconds = Histogram(
            "lodewave_request_seconds",
            "Time until a reply begins.",
            by_route,
            registry=own,
            buckets=_BUCKETS_S,
        )
        uploads = Counter("lodewave_uploads", "Batches acknowledged, repeats included.", registry=own)
        reports = Counter("lodewave_reports", "Reports acknowledged, repeats included.", registry=own)
        self.acknowledged = {"upload_batch": uploads, "put_report": reports, "post_measurements": reports}

    def count(self, scope: Scope, status: int, took_s: float) -> None:
        route, method = scope.get("route"), scope["method"] if scope["method"] in _METHODS else "other"
        path = getattr(route, "path", "other").removeprefix("/api/v1")
        self.requests.labels(method, path, status).inc()
        self.seconds.labels(method, path).observe(took_s)
        if status < 300 and (counter := self.acknowledged.get(getattr(route, "name", ""))):
            counter.inc()


class CountRequests:
    """Times a reply to its first byte, so that streams and downloads do not count as slow."""

    def __init__(self, app: ASGIApp, meters: Meters) -> None:
        self._app, self._meters = app, meters

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        began_s, uncounted = time.perf_counter(), scope["type"] == "http"

        async def count_then_send(message: Message) -> None:
            nonlocal uncounted
            if message["type"] == "http.response.start":
                uncounted = False
                self._meters.count(scope, message["status"], time.perf_counter() - began_s)
            await send(message)

        try:
            await self._app(scope, receive, count_then_send)
        except Exception:
            if uncounted:
                self._meters.count(scope, 500, time.perf_counter() - began_s)
            raise


@router.get("/metrics", response_class=Response, responses={200: {"content": {"text/plain": {}}}})
def get_metrics(database: Db, request: Request) -> Response:
    """For Prometheus. A read-only account's token is enough."""
    counted: CollectorRegistry = request.app.state.meters.registry
    if os.environ.get("PROMETHEUS_MULTIPROC_DIR"):
        MultiProcessCollector(counted := CollectorRegistry())  # type: ignore[no-untyped-call]
    return Response(
        generate_latest(counted) + generate_latest(_Gauges(take_vitals(database))), 200, None, _TEXT
    )


class _Gauges:
    def __init__(self, vitals: Vitals) -> None:
        self._vitals = vitals

    def collect(self) -> Iterator[Metric]:
        vitals = self._vitals
        yield _gauge("jobs", "Jobs that are stored.", "state", vitals.jobs)
        yield _gauge("fusion_backlog", "Spans of measurements that wait.", "stage", vitals.backlog)
        yield _gauge("fusion_lag_seconds", "How long the oldest span has waited.", "stage", vitals.lag_s)
        yield _gauge("receivers", "Receivers, by whether they are reporting.", "state", vitals.receivers)
        yield GaugeMetricFamily("lodewave_workers", "Running `lodewave worker` commands.", vitals.workers)


def _gauge(name: str, description: str, label: str, values: Mapping[str, float]) -> Metric:
    gauge = GaugeMetricFamily(f"lodewave_{name}", description, labels=[label])
    for key, value in values.items():
        gauge.add_metric([key], value)
    return gauge
