"""Tracks of a moving target: one particle filter, and the models handed to it."""
