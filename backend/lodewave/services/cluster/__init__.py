"""Servers and workers on several machines. The database holds all work; the broker only says "look now"."""
