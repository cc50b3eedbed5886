"""The pictures behind `--plot`, one module for each kind of result."""
