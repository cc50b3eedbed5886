"""A server's whole state as one file, and back, on either database and while servers run."""
