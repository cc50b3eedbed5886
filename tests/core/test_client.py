import threading
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from lodewave_core import Batch, Client, InputError, Receipt, ServerError, WalkInfo, from_plain
from lodewave_core.client import server_url


@pytest.mark.parametrize(
    ("typed", "url"),
    [
        (" 192.168.1.5 ", "http://192.168.1.5:8000"),
        ("lab:9000/", "http://lab:9000"),
        ("HTTPS://lab.example/lodewave/api/v1/", "https://lab.example/lodewave"),
        ("[::1]", "http://[::1]:8000"),
    ],
)
def test_addresses_as_people_type_them(typed, url):
    assert server_url(typed) == url


@pytest.mark.parametrize(
    "typed", ["", "ftp://lab", "lab:port", "two words", "http://", "http://me:secret@lab"]
)
def test_what_is_no_address(typed):
    with pytest.raises(InputError, match="not a server address"):
        server_url(typed)


@pytest.mark.parametrize(
    ("status", "body"), [(200, b"<h1>Sign in</h1>"), (200, b"{}"), (302, b""), (404, b"no")]
)
def test_a_sign_in_page_is_neither_a_receipt_nor_a_refusal(status, body):
    class Portal(BaseHTTPRequestHandler):
        def do_PUT(self):
            self.rfile.read(int(self.headers["Content-Length"]))
            self.send_response(status)
            self.end_headers()
            self.wfile.write(body)

    with HTTPServer(("127.0.0.1", 0), Portal) as portal:
        threading.Thread(target=portal.handle_request).start()
        with pytest.raises(ServerError, match="as a Lodewave server does") as caught:
            Client(f"127.0.0.1:{portal.server_port}").upload("id", 0, Batch(WalkInfo(0), ()))
    assert caught.value.worth_retrying


def test_a_newer_servers_extra_fields_are_ignored():
    fields = {"session_id": "a", "number": 1, "duplicate": False, "stored_periods": 2, "missing_periods": 0}
    assert from_plain(Receipt, fields | {"estimate": None, "new": {}}) == Receipt(**fields, estimate=None)
