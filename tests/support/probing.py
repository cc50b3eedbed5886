"""A server with one of everything, a good request for each route, and a record of those that broke it."""

import json
import time
import uuid
from dataclasses import dataclass
from datetime import UTC, datetime
from urllib.parse import quote, urlencode

from lodewave.reporting.windows import CsiWindow
from lodewave.services.fusing import settle
from lodewave.simulation.channels import example_range_capture
from lodewave_core import PathLoss, to_plain
from tests.support.fuzzing import with_value
from tests.support.site_setup import PLAN, add_receiver, add_site, picture
from tests.support.uploads import PERIODS, bodies, upload
from tests.support.walks import BSSID

_ENDLESS = "/api/v1/events"
_PLACE = {"x_m": 1, "y_m": 2}
_SITE = {
    "name": "Lab",
    "north_deg": 10,
    "plan": PLAN,
    "image_frame": _PLACE | {"metres_per_px": 0.1},
    "access_points": [_PLACE | {"name": "AP", "z_m": 2, "bssids": [BSSID]}],
    "path_loss": to_plain(PathLoss()),
    "transmitter": _PLACE | {"sender": "aa"},
    "entrance": _PLACE | {"radius_m": 1},
    "keep_unknown_senders": True,
}
_RECEIVER = _PLACE | {
    "name": "Door",
    "measure": "toa",
    "carrier_hz": 5e9,
    "antennas": [0],
    "range_offset_m": 0,
}


@dataclass(frozen=True)
class Operation:
    method: str
    path: str
    definition: dict

    @property
    def name(self):
        return self.definition["summary"].lower().replace(" ", "_")

    @property
    def role(self):
        return (
            "receiver"
            if "/receiver/" in f"{self.path}/"
            else "phone"
            if "/batches/" in self.path
            else "admin"
        )

    @property
    def parameters(self):
        return self.definition.get("parameters", [])

    @property
    def turn(self):
        """What ends a token or deletes comes last, and the site last of all, so that the ids stay real."""
        ends = self.method == "DELETE" or self.path.endswith(("/token", "/layout"))
        return ends, ends and "/sites/" in self.path, self.method == "GET", -len(self.path)


class Probe:
    def __init__(self, database, connect, admin, phone):
        site = add_site(admin, **_SITE)
        receiver = add_receiver(admin, site, **_RECEIVER)
        self.database, self.schema, self.failures = database, admin.app.openapi(), {}
        self.clients = {"admin": admin, "phone": phone, "receiver": connect(receiver["token"])}
        admin.put(f"{site}/image", content=picture("PNG"))
        file_id = admin.post("/files?name=a.csv", content=b"t_s,steps\n3,0\n").json()["id"]
        job = {"analysis": "walk", "files": [file_id], "options": {"seed": 1, "bssid": "a", "period": 3}}
        self.ids = {
            "site_id": receiver["site_id"],
            "receiver_id": receiver["id"],
            "device_id": admin.post("/devices", json={"name": "Cart", "senders": ["cart"]}).json()["id"],
            "session_id": upload(phone, PERIODS[:6], started_unix_s=time.time() - 30).rpartition("/")[2],
            "account_id": admin.post("/accounts", json={"name": "Ann"}).json()["id"],
            "file_id": file_id,
            "job_id": admin.post("/jobs", json=job).raise_for_status().json()["id"],
        }
        self.examples = _examples(self.ids) | {"submit_job": job}
        self.clients["receiver"].post("/receiver/measurements", json=self.examples["post_measurements"])
        paths = {path: methods for path, methods in self.schema["paths"].items() if path != _ENDLESS}
        found = (
            Operation(method.upper(), path, one) for path in paths for method, one in paths[path].items()
        )
        self.operations = sorted(found, key=lambda operation: operation.turn)

    def good_request(self, operation):
        """Its required parameters and a body. What it makes is new, or it would count as a repeat."""
        known = self.ids | {"number": 0, "report_id": uuid.uuid4(), "bssid": BSSID}
        if operation.name == "upload_batch":
            known["session_id"] = uuid.uuid4()
        if operation.name == "put_site_layout":
            known["revision"] = self.clients["admin"].get(f"/sites/{known['site_id']}").json()["revision"]
        request = {
            "path": {},
            "query": {},
            "body": self.examples.get(operation.name) or self._words(operation),
        }
        for one in operation.parameters:
            if one.get("required"):
                request[one["in"]][one["name"]] = known.get(one["name"], "cart")
        if operation.name.startswith("create") and "name" in (request["body"] or ()):
            request["body"] = request["body"] | {"name": str(uuid.uuid4())}
        if operation.name == "create_site":
            request["body"] = with_value(request["body"], ("access_points", 0, "bssids"), [uuid.uuid4().hex])
        if operation.name == "post_measurements":  # Or the offset of an odd clock would stay.
            request["query"]["sent_s"] = request["body"][0]["t_s"]
        if operation.name == "import_site":
            request["query"]["name"] = uuid.uuid4()
        return request

    def _words(self, operation):
        """A body of text under each of the schema's keys."""
        content = operation.definition.get("requestBody", {}).get("content", {})
        form = content.get("application/json", {}).get("schema", {})
        name = form.get("anyOf", [form])[0].get("$ref", "").rpartition("/")[2]
        members = self.schema["components"]["schemas"].get(name, {}).get("properties", {})
        return {key: member.get("default") or f"a fine {key}" for key, member in members.items()} or None

    def send(self, operation, request, role=None):
        """Whether it was accepted."""
        filled = {name: quote(str(one), "", errors="surrogatepass") for name, one in request["path"].items()}
        url = (
            f"{operation.path.format_map(filled)}?{urlencode(request['query'], True, errors='surrogatepass')}"
        )
        body, headers = request["body"], {"Content-Type": "application/json"}
        content = body if body is None or isinstance(body, bytes) else json.dumps(body, default=str)
        try:
            client = self.clients[role or operation.role]
            reply = client.request(
                operation.method, f"http://testserver{url}", content=content, headers=headers
            )
            assert reply.status_code < 500, reply.text
        except Exception as error:
            cause = f"{error!s:.200} from {url:.200} with {content!s:.300}"
            self.failures.setdefault(f"{operation.name}: {type(error).__name__}", ascii(cause))
            return False
        return reply.is_success

    def use_what_is_stored(self):
        for operation in self.operations:
            if operation.method == "GET" or operation.name in ("put_report", "upload_batch"):
                self.send(operation, self.good_request(operation))
        settle(self.database)


def _examples(ids):
    now_s, packet = time.time(), next(example_range_capture(0)[0].windows(1e-6))
    measurement = {
        "sender": "cart",
        "t_s": now_s,
        "bearing_deg": 9,
        "sd_deg": 3,
        "range_m": 4,
        "rssi_dbm": -50,
    }
    layout = {"settings": _SITE, "receivers": [{"id": ids["receiver_id"], "settings": _RECEIVER}]}
    choices = {
        "bssid": BSSID,
        "step_length_m": 0.7,
        "site_id": ids["site_id"],
        "start_x_m": 1,
        "start_y_m": 1,
    }
    return {
        "upload_batch": bodies(PERIODS[1:3], started_unix_s=now_s - 9)[0],
        "put_report": {
            "measurements": [measurement],
            "rates": [{"carrier_hz": 5e9, "t_s": [now_s], "rows": [[0.1] * 20]}],
            "windows": [to_plain(CsiWindow.of(packet, "cart")) | {"t_s": [now_s]}],
            "condition": {"status": "ok", "message": "", "packets": 1, "warnings": ["a"]},
            "clock": "boot",
            "sent_s": now_s,
            "echo": {"server_s": now_s, "heard_s": now_s},
        },
        "post_measurements": [measurement],
        "create_site": _SITE,
        "update_site": _SITE,
        "put_site_layout": layout | {"settings": {"name": "Lab"}},
        "preview_site_coverage": layout
        | {"settings": {"name": "Lab", "access_points": _SITE["access_points"]}},
        "import_site": {"format": "lodewave-site", "version": 1, "settings": {"name": "Far"}, "image": None},
        "create_receiver": _RECEIVER,
        "update_receiver": _RECEIVER,
        "recompute_site": {
            "since": datetime.fromtimestamp(now_s - 60, UTC).isoformat(),
            "until": None,
            "corrections": [{"receiver_id": ids["receiver_id"], "turn_deg": 1}],
        },
        "create_tag": {"name": "Box", "senders": []},
        "rerun_session": choices,
        "import_session": choices | {"file_id": ids["file_id"]},
    }
