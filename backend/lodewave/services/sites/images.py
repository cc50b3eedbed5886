"""A floor plan's picture: stored upright, and with nothing but its pixels."""

import io
import threading
from dataclasses import dataclass
from typing import TYPE_CHECKING

from sqlalchemy import delete
from sqlalchemy.orm import Session

from lodewave.services.errors import NotFoundError
from lodewave.services.sites.rows import SITES, revise, site_row
from lodewave.store.database import Database
from lodewave.store.models import SiteImage
from lodewave_core.errors import InputError

if TYPE_CHECKING:
    from PIL.ImageFile import ImageFile

MAX_IMAGE_BYTES = 32 * 2**20
MAX_PIXELS = 80_000_000
"""A 64-megapixel phone's photo fits, and so does A1 paper at 300 dpi."""
MAX_SIDE_PX = 32_000

_one_at_a_time = threading.Lock()  # The largest takes most of a gigabyte while it is turned.


@dataclass(frozen=True)
class Image:
    media_type: str
    width_px: int
    height_px: int


def put_image(database: Database, site_id: str, uploaded: bytes) -> Image:
    with database.read() as db:
        site_row(db, site_id)
    image, content = clean_image(uploaded)
    with database.write(SITES) as db:
        revise(db, site_id)
        db.merge(SiteImage(site_id=site_id, content=content, **vars(image)))
    return image


def get_image(database: Database, site_id: str) -> tuple[Image, bytes]:
    with database.read() as db:
        site_row(db, site_id)
        row = db.get(SiteImage, site_id)
        if row is None:
            raise NotFoundError("the site has no picture")
        return Image(row.media_type, row.width_px, row.height_px), row.content


def delete_image(database: Database, site_id: str) -> None:
    with database.write(SITES) as db:
        revise(db, site_id)
        db.execute(delete(SiteImage).where(SiteImage.site_id == site_id))


def image_of(db: Session, site_id: str) -> Image | None:
    row = db.get(SiteImage, site_id)
    return Image(row.media_type, row.width_px, row.height_px) if row else None


def clean_image(uploaded: bytes) -> tuple[Image, bytes]:
    """Encoded afresh, since a photo's metadata says where and by whom it was taken."""
    if len(uploaded) > MAX_IMAGE_BYTES:
        raise InputError(f"the picture may be at most {MAX_IMAGE_BYTES // 2**20} MiB")
    try:
        with _one_at_a_time, _opened(uploaded) as picture:
            if picture.width * picture.height > MAX_PIXELS or max(picture.size) > MAX_SIDE_PX:
                raise InputError(
                    f"the picture is {picture.width:,} by {picture.height:,} pixels; the limits are "
                    f"{MAX_PIXELS // 10**6} megapixels and {MAX_SIDE_PX:,} a side"
                )
            image, content = _encoded_upright(picture)
    except InputError:
        raise
    except (OSError, SyntaxError, ValueError) as error:
        raise InputError(f"the picture is damaged or cut short: {error}") from None
    if len(content) > MAX_IMAGE_BYTES:
        raise InputError(f"the picture would be stored as over {MAX_IMAGE_BYTES // 2**20} MiB; shrink it")
    return image, content


def _opened(uploaded: bytes) -> "ImageFile":
    """Reads only the header, and with no decoder but these two."""
    from PIL.JpegImagePlugin import JpegImageFile
    from PIL.PngImagePlugin import PngImageFile

    if uploaded.startswith(b"\x89PNG"):
        return PngImageFile(io.BytesIO(uploaded))
    if uploaded.startswith(b"\xff\xd8\xff"):
        return JpegImageFile(io.BytesIO(uploaded))
    raise InputError("the picture must be a PNG or a JPEG; save a PDF, SVG or HEIC as one of those")


def _encoded_upright(picture: "ImageFile") -> tuple[Image, bytes]:
    from PIL.ExifTags import Base
    from PIL.Image import Transpose

    turns: dict[object, Transpose] = {
        2: Transpose.FLIP_LEFT_RIGHT,
        3: Transpose.ROTATE_180,
        4: Transpose.FLIP_TOP_BOTTOM,
        5: Transpose.TRANSPOSE,
        6: Transpose.ROTATE_270,
        7: Transpose.TRANSVERSE,
        8: Transpose.ROTATE_90,
    }
    picture.load()
    # Not ImageOps.exif_transpose: it also writes the other tags back, and fails on some cameras' own.
    turn = turns.get(picture.getexif().get(Base.Orientation))
    upright = picture if turn is None else picture.transpose(turn)
    upright.info = {key: value for key, value in upright.info.items() if key == "transparency"}
    encoded = io.BytesIO()
    if picture.format == "PNG":
        upright.save(encoded, "PNG")
    else:
        # Its own quantisation tables keep its quality and its size.
        own = {"quality": 90} if upright.mode == "CMYK" else {"qtables": vars(picture)["quantization"]}
        (upright.convert("RGB") if upright.mode == "CMYK" else upright).save(encoded, "JPEG", **own)
    return Image(f"image/{str(picture.format).lower()}", *upright.size), encoded.getvalue()
