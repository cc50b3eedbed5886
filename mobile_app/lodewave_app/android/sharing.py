"""Hands a file to other apps by way of Downloads.

Android refuses file:// URIs, and python-for-android's manifest has no place for a provider of our own.
The system's providers give a content:// URI, and need no storage permission.
"""

import shutil
from pathlib import Path
from typing import Any

from jnius import JavaException, autoclass, cast

from lodewave_app.android.jvm import ACTIVITY, API_LEVEL, Context, system_service, tolerating_failure

_CHUNK_BYTES = 1 << 18
_Intent = autoclass("android.content.Intent")


def share(file: Path) -> str:
    mime_type = {".csv": "text/csv", ".gz": "application/gzip"}.get(file.suffix, "application/octet-stream")
    save = _save_with_media_store if API_LEVEL >= 29 else _save_with_download_manager
    try:
        uri = save(file, mime_type)
    except JavaException as error:
        raise OSError(f"Android could not save {file.name}: {error.innermessage or error}") from error
    with tolerating_failure("offer a file to other apps"):
        intent = _Intent(_Intent.ACTION_SEND)
        intent.setType(mime_type)
        # Without the cast, pyjnius picks any of the overloads that take an object.
        intent.putExtra(_Intent.EXTRA_STREAM, cast("android.os.Parcelable", uri))
        intent.addFlags(_Intent.FLAG_GRANT_READ_URI_PERMISSION)
        ACTIVITY.startActivity(_Intent.createChooser(intent, None))
    return f"A copy of {file.name} is in Downloads."


def _save_with_media_store(file: Path, mime_type: str) -> Any:
    columns = autoclass("android.provider.MediaStore$MediaColumns")
    entry = autoclass("android.content.ContentValues")()
    entry.put(columns.DISPLAY_NAME, file.name)
    entry.put(columns.MIME_TYPE, mime_type)
    resolver = ACTIVITY.getContentResolver()
    uri = resolver.insert(autoclass("android.provider.MediaStore$Downloads").EXTERNAL_CONTENT_URI, entry)
    if uri is None:
        raise OSError(f"Android would not add {file.name} to Downloads")
    try:
        _copy(file, resolver.openOutputStream(uri))
    except (JavaException, OSError):
        with tolerating_failure("remove a partial copy"):
            resolver.delete(uri, None, None)
        raise
    return uri


def _copy(file: Path, stream: Any) -> None:
    if stream is None:
        raise OSError(f"Android would not open the copy of {file.name}")
    try:
        with file.open("rb") as source:
            while chunk := source.read(_CHUNK_BYTES):
                stream.write(chunk, 0, len(chunk))
    finally:
        stream.close()


def _save_with_download_manager(file: Path, mime_type: str) -> Any:
    folder = ACTIVITY.getExternalFilesDir(None)
    if folder is None:
        raise OSError("the phone's shared storage is not available")
    manager = system_service(Context.DOWNLOAD_SERVICE, "android.app.DownloadManager")
    copy = Path(folder.getAbsolutePath()) / file.name
    try:
        shutil.copyfile(file, copy)
        scannable = notify = False
        download_id = manager.addCompletedDownload(
            file.name, "Lodewave recording", scannable, mime_type, str(copy), copy.stat().st_size, notify
        )
        uri = manager.getUriForDownloadedFile(download_id)
        if uri is None:
            raise OSError(f"Android would not add {file.name} to Downloads")
    except (JavaException, OSError):
        copy.unlink(missing_ok=True)
        raise
    return uri
