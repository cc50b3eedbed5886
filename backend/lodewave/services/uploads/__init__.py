"""Phones feed the server."""

from lodewave.services.uploads.taking import Upload, in_rounds, is_light, take_batch

__all__ = ["Upload", "in_rounds", "is_light", "take_batch"]
