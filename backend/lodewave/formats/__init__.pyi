from .calibration import read_calibration_readings
from .captures import read_capture, write_capture
from .detection import read_walk
from .measurements import MeasurementTable, read_measurements
from .route import read_route
from .scene import read_scene
from .walk_file import WalkFile

__all__ = [
    "MeasurementTable",
    "WalkFile",
    "read_calibration_readings",
    "read_capture",
    "read_measurements",
    "read_route",
    "read_scene",
    "read_walk",
    "write_capture",
]
