"""What administrators ask: who is where, who was, and why it is not known."""
