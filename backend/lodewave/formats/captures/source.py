"""A file as chunks of bytes, unpacked if it is gzip."""

import gzip
import zlib
from collections.abc import Iterator

from lodewave.formats.captures.blocks import Notes
from lodewave_core import InputError
from lodewave_core.text import MAX_EXPANSION, TextFile

CHUNK_BYTES = 2**22
_ALWAYS_ALLOWED_BYTES = 64 * 2**20


def allowed_bytes(stored_bytes: int) -> int:
    """How far a compressed file may expand."""
    return max(_ALWAYS_ALLOWED_BYTES, MAX_EXPANSION * stored_bytes)


def expands_too_far() -> InputError:
    return InputError(
        f"expands to over {MAX_EXPANSION} times its size, which is the limit; "
        "if it is real data, store it uncompressed"
    )


def read_chunks(file: TextFile, notes: Notes, chunk_bytes: int = CHUNK_BYTES) -> Iterator[bytes]:
    """No further than the file's size when it was opened, so that every pass over a growing file agrees."""
    with file.open_bytes() as stream:
        compressed = stream.read(2) == b"\x1f\x8b"
        stream.seek(0)
        if compressed:
            yield from _unpacked(gzip.GzipFile(fileobj=stream), allowed_bytes(file.stored_bytes), notes)
        else:
            for done in range(0, file.stored_bytes, chunk_bytes):
                yield stream.read(min(chunk_bytes, file.stored_bytes - done))


def _unpacked(stream: gzip.GzipFile, most_bytes: int, notes: Notes) -> Iterator[bytes]:
    gathered = bytearray()
    try:
        # `read` would throw away what it had gathered when the stream ends early.
        while part := stream.read1(CHUNK_BYTES):
            gathered += part
            if (most_bytes := most_bytes - len(part)) < 0:
                raise expands_too_far()
            if len(gathered) >= CHUNK_BYTES:
                yield bytes(gathered)
                gathered.clear()
    except EOFError:
        notes.add("the compressed data ends early; what comes before the cut was read")
    except (gzip.BadGzipFile, zlib.error) as error:
        raise InputError(f"the compressed data is damaged: {error}") from None
    yield bytes(gathered)
