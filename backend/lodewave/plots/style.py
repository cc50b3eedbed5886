"""What all pictures share."""

INK, ACCENT, QUIET, WARNING = "#1b2429", "#0b6e75", "#8a979f", "#b4491f"
DPI = 130
