import io
import random
import struct
import zlib

import pytest
from PIL import ExifTags, Image, ImageChops, ImageOps, PngImagePlugin

from lodewave.services.sites.images import MAX_IMAGE_BYTES, clean_image
from lodewave_core import InputError
from tests.support.site_setup import add_site, picture


def exif(orientation):
    tags = Image.Exif()
    tags[ExifTags.Base.Orientation], tags[ExifTags.Base.Artist] = orientation, "private"
    return tags


@pytest.mark.parametrize("format", ["PNG", "JPEG"])
def test_a_photo_is_stored_upright_and_bare(format):
    notes = PngImagePlugin.PngInfo()
    notes.add_text("Author", "private")
    for orientation in range(1, 9):
        extras = {"comment": "private", "xmp": b"private", "icc_profile": b"private", "pnginfo": notes}
        photo = picture(format, exif=exif(orientation), **extras) + b"private"
        image, content = clean_image(photo)
        stored, expected = (
            Image.open(io.BytesIO(content)),
            ImageOps.exif_transpose(Image.open(io.BytesIO(photo))),
        )
        assert (image.width_px, image.height_px) == stored.size == expected.size
        assert ImageChops.difference(stored, expected).convert("L").getextrema()[1] < 40
        assert b"private" not in content
        assert "icc_profile" not in stored.info
        assert not stored.getexif()


@pytest.mark.parametrize(
    ("format", "mode"),
    [*(("PNG", mode) for mode in ("1", "P", "LA", "RGBA", "I;16")), ("JPEG", "L"), ("JPEG", "CMYK")],
)
def test_scans_and_drawings_keep_their_pixels(format, mode):
    drawing, encoded = Image.open(io.BytesIO(picture("PNG"))).convert("L").convert(mode), io.BytesIO()
    drawing.save(encoded, format)
    stored = Image.open(io.BytesIO(clean_image(encoded.getvalue())[1])).convert("L")
    assert (stored.getpixel((2, 2)) < 20, stored.getpixel((35, 15)) > 235) == (True, True)


def test_a_huge_picture_is_refused_by_its_header():
    header = b"IHDR" + struct.pack(">II5B", 30_000, 30_000, 8, 2, 0, 0, 0)
    small = picture("PNG")
    with pytest.raises(InputError, match="30,000 by 30,000"):
        clean_image(small[:12] + header + struct.pack(">I", zlib.crc32(header)) + small[33:])


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("format", ["PNG", "JPEG"])
def test_a_damaged_picture_is_read_or_refused_in_words(format):
    photo, rng, refused = picture(format, exif=exif(6)), random.Random(0), 0
    for _ in range(400):
        damaged = bytearray(photo[: rng.choice([len(photo), rng.randrange(1, len(photo))])])
        damaged[rng.randrange(len(damaged))] = rng.randrange(256)
        try:
            clean_image(bytes(damaged))
        except InputError:
            refused += 1
    assert refused > 100


def test_a_picture_is_put_replaced_and_deleted(admin):
    site = add_site(admin)
    path = f"{site}/image"
    assert admin.get(path).status_code == 404
    admin.put(path, content=picture("PNG"))
    stored = admin.put(path, content=picture("JPEG", exif=exif(6))).json()
    assert stored == {"media_type": "image/jpeg", "width_px": 20, "height_px": 40}
    assert admin.put(path, content=picture("GIF")).status_code == 422
    assert admin.put(path, content=bytes(MAX_IMAGE_BYTES + 1)).status_code == 413
    assert admin.get(path).headers["Content-Type"] == "image/jpeg"
    assert (admin.get(site).json()["image"], admin.get(site).json()["revision"]) == (stored, 3)
    assert (admin.delete(path).status_code, admin.get(site).json()["image"]) == (204, None)
