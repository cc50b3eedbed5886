"""What a server does besides answering requests."""

from collections.abc import AsyncIterator, Callable
from contextlib import AbstractContextManager, ExitStack, asynccontextmanager

from fastapi import FastAPI

from lodewave.api.dependencies import Server

Duty = Callable[[Server], AbstractContextManager[object]]
"""Entering it starts the work without waiting for it, and leaving it stops the work."""

DUTIES: list[Duty] = []


@asynccontextmanager
async def with_duties(app: FastAPI) -> AsyncIterator[None]:
    with ExitStack() as running:
        for duty in DUTIES:
            running.enter_context(duty(app.state.server))
        yield
