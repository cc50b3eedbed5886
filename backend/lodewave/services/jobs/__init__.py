"""Analyses of uploaded files, queued in the database and run by worker processes."""
