"""A site as one file, to keep or to move to another server. It holds no token and no history."""

import base64
from dataclasses import dataclass, replace
from typing import Annotated, Literal

from pydantic import AfterValidator

from lodewave.inputs.site import ReceiverSettings, SiteSettings, require_unique
from lodewave.services.sites.editing import Site, add_site, check_plan, describe
from lodewave.services.sites.images import clean_image
from lodewave.services.sites.loading import load_site
from lodewave.services.sites.receivers import MAX_RECEIVERS, add_receiver
from lodewave.services.sites.rows import SITES
from lodewave.store.database import Database
from lodewave.store.models import SiteImage
from lodewave_core.errors import InputError, require_between

VERSION = 1


def _readable(version: int) -> int:
    if version > VERSION:
        raise InputError("the file is from a newer Lodewave; upgrade to import it")
    require_between("version", version, 1, VERSION)
    return version


@dataclass(frozen=True)
class SiteFile:
    """`image` is the PNG or JPEG in base 64."""

    format: Literal["lodewave-site"]
    version: Annotated[int, AfterValidator(_readable)]
    settings: SiteSettings
    receivers: tuple[ReceiverSettings, ...] = ()
    simulated: bool = False
    image: str | None = None

    def __post_init__(self) -> None:
        require_between("the number of receivers", len(self.receivers), 0, MAX_RECEIVERS)
        require_unique("receivers are named", [one.name for one in self.receivers])


def export_site(database: Database, site_id: str) -> SiteFile:
    with database.read() as db:
        site, picture = load_site(db, site_id), db.get(SiteImage, site_id)
        image = base64.b64encode(picture.content).decode() if picture else None
    return SiteFile(
        "lodewave-site", VERSION, site.settings, tuple(site.receivers.values()), site.simulated, image
    )


def import_site(database: Database, file: SiteFile, name: str | None = None) -> Site:
    """A new site, whole or not at all. Its receivers have no tokens yet."""
    settings = file.settings if name is None else replace(file.settings, name=name)
    check_plan(settings)
    picture = None if file.image is None else clean_image(_decoded(file.image))
    with database.write(SITES) as db:
        row = add_site(db, settings, file.simulated)
        for receiver in file.receivers:
            add_receiver(db, row.id, receiver)
        if picture:
            db.add(SiteImage(site_id=row.id, content=picture[1], **vars(picture[0])))
            db.flush()
        return describe(db, row, settings)


def _decoded(image: str) -> bytes:
    try:
        return base64.b64decode(image)
    except ValueError:
        raise InputError("image must be a PNG or JPEG in base 64") from None
