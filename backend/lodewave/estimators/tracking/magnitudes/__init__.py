"""Tracks from the beat between a moving path and the still ones, after Karanam, Korany and Mostofi."""
