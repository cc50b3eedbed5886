"""`lodewave admin`: a running server, through its API."""

import typer

from lodewave.cli.admin import jobs, walks

app = typer.Typer(no_args_is_help=True, help="Set up a server's sites and phones, and ask who is where.")
app.add_typer(walks.app)
app.add_typer(jobs.app)
