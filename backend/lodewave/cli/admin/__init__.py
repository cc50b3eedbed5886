"""`lodewave admin`: a running server, through its API."""

import typer

from lodewave.cli.admin import accounts, devices, jobs, positions, sites, stations, walks, watch

app = typer.Typer(no_args_is_help=True, help="Set up a server's sites and phones, and ask who is where.")
app.add_typer(walks.app)
app.add_typer(sites.app)
app.add_typer(stations.app)
app.add_typer(devices.app)
app.add_typer(accounts.app)
app.add_typer(positions.app)
app.add_typer(watch.app)
app.add_typer(jobs.app)
