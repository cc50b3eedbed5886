"""What a server does besides answering requests."""

from collections.abc import AsyncIterator, Callable
from contextlib import AbstractContextManager, ExitStack, asynccontextmanager, nullcontext

from fastapi import FastAPI

from lodewave.api.dependencies import Server
from lodewave.services.fusing.process import fusing_apart
from lodewave.services.jobs.pool import working_pool
from lodewave.services.uploads.overflow import OVERFLOW

Duty = Callable[[Server], AbstractContextManager[object]]
"""Entering it starts the work without waiting for it, and leaving it stops the work.

Every process of every server runs each, so one that must run only once takes a lease.
"""


def _demo(server: Server) -> AbstractContextManager[object]:
    if not server.demo:
        return nullcontext()
    from lodewave.services.demo.office import running_office

    return running_office(server.database)


DUTIES: list[Duty] = [
    lambda server: working_pool(server.database, server.files, server.pool),
    lambda server: fusing_apart(server.database) if server.fuse else nullcontext(),
    lambda server: OVERFLOW.allowed(server.processes),
    _demo,
]


@asynccontextmanager
async def with_duties(app: FastAPI) -> AsyncIterator[None]:
    with ExitStack() as running:
        for duty in (*DUTIES, *app.state.duties):
            running.enter_context(duty(app.state.server))
        yield
