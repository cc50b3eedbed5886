"""`lodewave admin account`."""

import hashlib
from typing import Annotated, Literal
from urllib.parse import quote

import typer

from lodewave.cli.admin.connecting import connected
from lodewave.cli.admin.shared import Found, YesFlag, call, confirm, local_time, pick, print_list
from lodewave.cli.output import JsonFlag, print_json, print_text
from lodewave_core import Client

app = typer.Typer()
account_app = typer.Typer(no_args_is_help=True, help="Let other people in: to look, or to administer.")
app.add_typer(account_app, name="account")


@app.command()
@connected
def accounts(client: Client, as_json: JsonFlag = False) -> None:
    """List the accounts, and the ids of their tokens."""
    found = call(client, "GET", "/accounts")
    rows = (
        (
            account["name"],
            account["role"],
            ", ".join(f"{one['id']} ({local_time(one['created_at'])})" for one in account["tokens"])
            or "none",
        )
        for account in found
    )
    print_list(found, ("Name", "Role", "Tokens"), rows, as_json)


@account_app.command()
@connected
def add(
    client: Client,
    name: str,
    role: Annotated[Literal["viewer", "admin"], typer.Option(help="A viewer can change nothing.")] = "viewer",
    as_json: JsonFlag = False,
) -> None:
    """Make an account, and print its first token."""
    _print_token(call(client, "POST", "/accounts", {"name": name, "role": role}), as_json)


@account_app.command("token")
@connected
def add_token(client: Client, account: str, as_json: JsonFlag = False) -> None:
    """Give it one more token."""
    _print_token(call(client, "POST", f"/accounts/{_find(client, account)['id']}/tokens"), as_json)


@account_app.command()
@connected
def link(client: Client, account: str, as_json: JsonFlag = False) -> None:
    """Print a link that sets its password for the console, new or forgotten."""
    made = call(client, "POST", f"/accounts/{_find(client, account)['id']}/password-link")
    made["link"] = f"{client.url}/welcome#{made['code']}"
    if as_json:
        print_json(made)
    else:
        print_text(f"{made['link']}\nIt works once, until {local_time(made['expires_at'])}.")


@account_app.command()
@connected
def revoke(
    client: Client,
    account: str,
    token_id: Annotated[str | None, typer.Argument(help="From `admin accounts`.", show_default="all")] = None,
) -> None:
    """End one of its tokens, or all."""
    found = _find(client, account)
    ids = [one["id"] for one in found["tokens"]] if token_id is None else [token_id]
    # The token in use goes last, or it could not end the rest.
    own_digest = hashlib.sha256((client.token or "").encode()).hexdigest()
    for one in sorted(ids, key=own_digest.startswith):
        call(client, "DELETE", f"/accounts/{found['id']}/tokens/{quote(one, safe='', errors='replace')}")
    print_text(f"Revoked {', '.join(ids)}" if ids else f"{found['name']} has no token.")


@account_app.command()
@connected
def delete(client: Client, account: str, yes: YesFlag = False) -> None:
    """Delete an account, and end its tokens."""
    found = _find(client, account)
    confirm(f"Delete {found['name']}?", yes)
    call(client, "DELETE", f"/accounts/{found['id']}")
    print_text(f"Deleted {found['name']}")


def _find(client: Client, wanted: str) -> Found:
    return pick("account", wanted, call(client, "GET", "/accounts"))


def _print_token(account: Found, as_json: bool) -> None:
    if as_json:
        print_json(account)
    else:
        print_text(
            "Token {token_id} of {name} ({role}), for --token or LODEWAVE_TOKEN. Shown only this once:\n"
            "  {token}".format(**account)
        )
