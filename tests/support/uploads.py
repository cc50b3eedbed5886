"""Walks as request bodies."""

import uuid

from lodewave_core import WalkInfo, to_plain
from lodewave_core.messages import in_batches
from tests.support.walks import ZIGZAG, Walk

NOON_UNIX_S = 1_797_768_000  # 2026-12-20 12:00 UTC
PERIODS = Walk((12, 2)).legs(ZIGZAG).periods


def bodies(periods=PERIODS, size=4, started_unix_s=NOON_UNIX_S, **facts):
    return [to_plain(batch) for batch in in_batches(WalkInfo(started_unix_s, **facts), periods, size)]


def new_session():
    return f"/sessions/{uuid.uuid4()}"


def upload(client, *arguments, **options):
    """Returns the session's path."""
    session = new_session()
    for number, body in enumerate(bodies(*arguments, size=200, **options)):
        client.put(f"{session}/batches/{number}", json=body).raise_for_status()
    return session
