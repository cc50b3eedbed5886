"""`lodewave receiver`: runs beside a card, and feeds the server."""
