"""Which reader a file needs, told from its first bytes and never from its name."""

from collections.abc import Callable, Iterable, Iterator

from lodewave.formats.captures.atheros import is_atheros, read_atheros
from lodewave.formats.captures.blocks import Batch, Notes
from lodewave.formats.captures.esp32 import is_esp32, read_esp32
from lodewave.formats.captures.feitcsi import is_feitcsi, read_feitcsi
from lodewave.formats.captures.intel import is_intel, read_intel
from lodewave.formats.captures.nexmon import read_nexmon
from lodewave.formats.captures.npz import is_npz, read_npz
from lodewave.formats.captures.pcap import is_pcap
from lodewave.formats.captures.picoscenes import is_picoscenes, read_picoscenes
from lodewave.formats.captures.source import read_chunks
from lodewave_core import InputError
from lodewave_core.text import TextFile

Reader = Callable[[TextFile, int, Notes], Iterator[Batch]]
"""Takes the file and the wanted stream."""
StreamReader = Callable[[Iterable[bytes], int, Notes], Iterator[Batch]]

HEAD_BYTES = 2**20
_CARD_FORMATS: dict[str, tuple[Callable[[bytes], bool], StreamReader]] = {
    "nexmon": (is_pcap, read_nexmon),
    "picoscenes": (is_picoscenes, read_picoscenes),
    "feitcsi": (is_feitcsi, read_feitcsi),
    "atheros": (is_atheros, read_atheros),
    "intel5300": (is_intel, read_intel),
    "esp32": (is_esp32, read_esp32),
}


def detect(file: TextFile) -> tuple[str, Reader]:
    head = next(read_chunks(file, Notes(), HEAD_BYTES), b"")[:HEAD_BYTES]
    if not head:
        raise InputError("is empty")
    if is_npz(head):
        return "npz", read_npz
    if found := card_format(head):
        return found[0], _from_file(found[1])
    raise unknown_format()


def card_format(head: bytes) -> tuple[str, StreamReader] | None:
    # A short look settles nearly every file. The long one is for those that start with something else.
    for part in (head[:4096], head):
        for name, (recognises, read) in _CARD_FORMATS.items():
            if recognises(part):
                return name, read
    return None


def unknown_format() -> InputError:
    return InputError(
        "not a CSI capture in a known format (Intel 5300, Atheros, Nexmon pcap, ESP32, FeitCSI, PicoScenes "
        "or .npz), or cut off before its first record"
    )


def _from_file(read: StreamReader) -> Reader:
    return lambda file, stream, notes: read(read_chunks(file, notes), stream, notes)
