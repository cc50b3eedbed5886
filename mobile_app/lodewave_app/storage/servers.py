"""The server that this phone is paired with, and those it was paired with before."""

from dataclasses import dataclass, field, replace

from lodewave_app.host import Host
from lodewave_app.storage.database import Database
from lodewave_app.typed import Offer
from lodewave_core import Client
from lodewave_core.messages import as_name

_PAIRING_TIMEOUT_S = 10.0


@dataclass(frozen=True, slots=True)
class Server:
    """`refused` says that it no longer takes the token."""

    url: str
    device_id: str
    name: str
    token: str = field(repr=False)
    refused: bool = False


class Servers:
    def __init__(self, database: Database) -> None:
        self._database = database
        with database.transaction() as db:
            row = db.execute("SELECT * FROM server WHERE current").fetchone()
        self.current: Server | None = row and Server(
            row["url"], row["device_id"], row["name"], row["token"], bool(row["refused"])
        )

    def pair(self, offer: Offer, host: Host) -> Server:
        """Waits for the server. An earlier token keeps the phone's identity, and goes only to its issuer."""
        with self._database.transaction() as db:
            earlier = db.execute("SELECT token FROM server WHERE url = ?", (offer.url,)).fetchone()
        host.prefer_wifi()
        client = Client(offer.url, earlier["token"] if earlier else None, _PAIRING_TIMEOUT_S, host.ca_file)
        pairing = client.pair(offer.code, as_name(host.model))
        server = Server(offer.url, pairing.device_id, pairing.name, pairing.token)
        self.choose(server)
        return server

    def choose(self, server: Server) -> None:
        with self._database.transaction() as db:
            db.execute("UPDATE server SET current = 0")
            db.execute(
                "INSERT OR REPLACE INTO server (url, device_id, name, token, current) VALUES (?, ?, ?, ?, 1)",
                (server.url, server.device_id, server.name, server.token),
            )
            db.commit()
            self.current = server

    def mark_refused(self, server: Server) -> None:
        """Does nothing to a newer token, got while the refused request was under way."""
        with self._database.transaction() as db:
            db.execute("UPDATE server SET refused = 1 WHERE token = ?", (server.token,))
            if self.current == server:
                self.current = replace(server, refused=True)
