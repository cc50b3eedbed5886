"""New sessions from recordings and from old sessions. The work is a job's, so it never holds up a request."""

SESSION_JOBS = IMPORT, RERUN = "import", "rerun"
"""What such a job has in place of an analysis's name."""
