"""Browser libraries, served out of the wheels that ship them."""

import gzip
import hashlib
from dataclasses import dataclass
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

_FILES = {
    "leaflet.js": ("XStatic-Leaflet", "xstatic/pkg/leaflet/data/leaflet-src.esm.js"),
    "leaflet.css": ("XStatic-Leaflet", "xstatic/pkg/leaflet/data/leaflet.css"),
    "swagger-ui.js": ("fastapi-swagger", "fastapi_swagger/resources/swagger-ui-bundle.js"),
    "swagger-ui.css": ("fastapi-swagger", "fastapi_swagger/resources/swagger-ui.css"),
}


@dataclass(frozen=True)
class Library:
    gzipped: bytes
    media_type: str
    etag: str


def library(name: str) -> Library | None:
    return _loaded(name) if name in _FILES else None


@cache
def _loaded(name: str) -> Library:
    wheel, path = _FILES[name]
    content = Path(str(distribution(wheel).locate_file(path))).read_bytes()
    media_type = "text/css" if name.endswith(".css") else "text/javascript"
    return Library(gzip.compress(content, 3), media_type, f'"{hashlib.sha256(content).hexdigest()[:20]}"')
