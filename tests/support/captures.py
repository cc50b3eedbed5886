"""Files as the cards' tools write them, built from known values."""

import struct

import numpy as np

ALICE, BOB = "00:16:ea:12:34:56", "d0:6e:de:27:6b:63"


def channel(packets, *shape, seed=0):
    """Whole numbers that fit 8 bits and change smoothly along the last axis, as a channel does."""
    rng = np.random.default_rng(seed)
    turns = rng.uniform(size=(packets, *shape[:-1], 1)) + np.linspace(0, 1, shape[-1])
    return np.round(rng.uniform(60, 70, (packets, *shape[:-1], 1)) * np.exp(2j * np.pi * turns))


def _mac(text):
    return bytes.fromhex(text.replace(":", ""))


def _packed(fields, size):
    """(value, bits) pairs, least significant first."""
    whole = at = 0
    for value, bits in fields:
        whole |= int(value) % 2**bits << at
        at += bits
    return whole.to_bytes(size, "little")


def intel_record(csi, microseconds, *, antennas=(0, 1, 2), sender=None, agc=30, extra=b""):
    """`csi[chain, stream, 30]`; `antennas` are those that the chains listened to."""
    chains, streams, _ = csi.shape
    fields = []
    for tone in range(30):
        fields += [(0, 3), *((part, 8) for z in csi[..., tone].ravel() for part in (z.real, z.imag))]
    values = _packed(fields, 60 * chains * streams + 12)
    permutation = sum(antenna << 2 * chain for chain, antenna in enumerate(antennas))
    header = (microseconds % 2**32, chains, streams, 40, 40, 40, -92, agc, permutation, len(values), 0x101)
    body = b"\xbb" + struct.pack("<I4x5BbBBHH", *header) + extra + values
    frame = b"\xc1" + bytes(10) + _mac(sender) + bytes(12) if sender else b""
    return b"".join(len(part).to_bytes(2) + part for part in (frame, body) if part)


def atheros_record(csi, microseconds, *, order="<", sender=ALICE):
    """`csi[chain, stream, 56 or 114]`."""
    chains, streams, tones = csi.shape
    fields = [(part, 10) for z in csi.T.ravel() for part in (z.imag, z.real)]
    values, frame = _packed(fields, -(-len(fields) * 10 // 32) * 4), bytes(10) + _mac(sender) + bytes(12)
    header = (microseconds, len(values), 5180, tones > 56, tones, chains, streams, 40, 40, 40, 40, len(frame))
    body = struct.pack(order + "QHH3x8BH", *header) + values + frame
    return struct.pack(order + "H", len(body)) + body


def nexmon_payload(bins, sequence, *, core=0, stream=0, sender=ALICE, chip=0x65, extra=b""):
    """`bins` in the order of an FFT, as the 43455c0 writes them, on channel 36."""
    chanspec = 36 | {64: 0xD000, 128: 0xD800, 256: 0xE000}[len(bins)]
    header = struct.pack(
        "<HbB6s4H", 0x1111, -50, 8, _mac(sender), sequence, core | stream << 3, chanspec, chip
    )
    return header + np.column_stack([bins.real, bins.imag]).astype("<i2").tobytes() + extra


def pcap(payloads, *, order="<", next_generation=False, link_type=1):
    """A payload every millisecond, from 1,000 s on."""
    if next_generation:
        parts = [
            struct.pack(order + "3I2HqI", 0x0A0D0D0A, 28, 0x1A2B3C4D, 1, 0, -1, 28),
            struct.pack(order + "2I2H2I", 1, 20, link_type, 0, 0, 20),
        ]
    else:
        parts = [struct.pack(order + "I2H4I", 0xA1B2C3D4, 2, 4, 0, 0, 2**18, link_type)]
    for number, payload in enumerate(payloads):
        ip = b"\x45" + bytes(8) + b"\x11" + bytes(10) + struct.pack(">4H", 5500, 5500, 8 + len(payload), 0)
        frame, microseconds = bytes(16 if link_type == 113 else 14) + ip + payload, 10**9 + 1000 * number
        if next_generation:
            size = 32 + -(-len(frame) // 4) * 4
            header = struct.pack(order + "7I", 6, size, 0, 0, microseconds, len(frame), len(frame))
            parts.append((header + frame).ljust(size - 4, b"\0") + struct.pack(order + "I", size))
        else:
            parts.append(struct.pack(order + "4I", *divmod(microseconds, 10**6), *[len(frame)] * 2) + frame)
    return b"".join(parts)


def esp32_row(bins, microseconds, *, sender=ALICE):
    """64 `bins` in the order of an FFT, as ESP32-CSI-Tool prints a legacy frame."""
    values = " ".join(f"{int(z.imag)} {int(z.real)}" for z in bins)
    fields = f"-50,11,0,0,0,0,0,0,0,0,0,-96,0,6,0,{microseconds},0,38,0,0,0.5,128"
    return f"CSI_DATA,AP,{sender},{fields},[{values} ]\n".encode()


def feitcsi_record(csi, microseconds, *, sender=ALICE):
    """`csi[chain, stream, 56]`."""
    header, values = bytearray(272), np.stack([csi.imag, csi.real], axis=-1).astype("<i2").tobytes()
    struct.pack_into("<I42x2B4xI4x2I6s", header, 0, len(values), *csi.shape, 50, 50, _mac(sender))
    struct.pack_into("<2I", header, 88, microseconds % 2**32, 0x200)
    return bytes(header) + values


FORMATS = ("intel5300", "atheros", "nexmon", "esp32", "feitcsi")


def records_of(format_name, microseconds, senders=None):
    """A file's header, and a record for each time. Nexmon's times are those of `pcap`."""
    count = len(microseconds)
    senders = senders or [ALICE] * count
    if format_name == "nexmon":
        payloads = [nexmon_payload(bins, n, sender=senders[n]) for n, bins in enumerate(channel(count, 64))]
        content = pcap(payloads)
        size = (len(content) - 24) // count
        return content[:24], [content[at : at + size] for at in range(24, len(content), size)]
    build, shape = {
        "intel5300": (intel_record, (3, 1, 30)),
        "atheros": (atheros_record, (2, 1, 56)),
        "esp32": (esp32_row, (64,)),
        "feitcsi": (feitcsi_record, (2, 1, 56)),
    }[format_name]
    rows = zip(channel(count, *shape), microseconds, senders, strict=True)
    return b"", [build(csi, time, sender=sender) for csi, time, sender in rows]
