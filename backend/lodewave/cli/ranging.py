def range_() -> None:
    """Not built yet."""
