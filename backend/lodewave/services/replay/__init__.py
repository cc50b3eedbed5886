"""One session, laid out for replaying."""
