"""Tells the workers of a cluster when a request has left them something to do."""

from collections.abc import Callable

from starlette.types import ASGIApp, Message, Receive, Scope, Send

from lodewave.services.bells import Work

WORK_LEFT_BY: dict[str, Work] = {
    "submit_job": "jobs",
    "upload_batch": "fusion",
    "put_report": "fusion",
    "post_measurements": "fusion",
}
"""By the route's name. What any other route leaves is found within a second."""


class WakeWorkers:
    """A reply begins only once its work is committed, so a worker that is woken finds it."""

    def __init__(self, app: ASGIApp, wake: Callable[[Work], None]) -> None:
        self._app, self._wake = app, wake

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def wake_then_send(message: Message) -> None:
            accepted = message["type"] == "http.response.start" and message["status"] < 300
            if accepted and (work := WORK_LEFT_BY.get(getattr(scope.get("route"), "name", ""))):
                self._wake(work)
            await send(message)

        await self._app(scope, receive, wake_then_send)
