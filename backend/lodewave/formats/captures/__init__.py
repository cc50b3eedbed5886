"""Channel state information from the files that cards write, and from our own .npz."""

from lodewave.formats.captures.capture_file import CaptureFile, open_capture, read_capture
from lodewave.formats.captures.npz_writer import convert_capture, write_capture

__all__ = ["CaptureFile", "convert_capture", "open_capture", "read_capture", "write_capture"]
