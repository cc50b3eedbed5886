"""`lodewave backup` and `lodewave restore`."""

from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lodewave.cli.connection import DataDirOption, admin_token_file, data_folder
from lodewave.cli.output import JsonFlag, print_json, print_text, working
from lodewave_core import InputError

if TYPE_CHECKING:
    from lodewave.services.backup.archive import Manifest
    from lodewave.store.database import Database
    from lodewave.store.files import FileStore

_DatabaseUrl = Annotated[
    str | None,
    typer.Option(
        envvar="LODEWAVE_DATABASE_URL",
        metavar="URL",
        help="As for serve.",
        show_default="SQLite in --data-dir",
    ),
]
_FilesUrl = Annotated[
    str | None,
    typer.Option(
        envvar="LODEWAVE_FILES_URL", metavar="URL", help="As for serve.", show_default="files in --data-dir"
    ),
]
_SQLITE_FILE = "lodewave.db"
_SHOWN = {"sessions": "walk", "devices": "device", "sites": "site", "positions": "position", "jobs": "job"}


def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="Where to write it, such as monday.zip.")],
    data_dir: DataDirOption = None,
    database_url: _DatabaseUrl = None,
    files_url: _FilesUrl = None,
    replace: Annotated[bool, typer.Option("--replace", help="Write over an earlier backup at FILE.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Copy a server's database and files into one file. The server may be running."""
    from lodewave.services.backup.archive import reading
    from lodewave.services.backup.saving import back_up

    if not file.parent.is_dir() or file.is_dir():
        raise InputError(f"{file}: give the name of a file, in a folder that exists")
    if file.exists():
        with reading(file):
            if not replace:
                raise InputError(f"{file} holds an earlier backup. Choose another name, or add --replace")
    if not database_url and not (data_folder(data_dir) / _SQLITE_FILE).is_file():
        raise InputError(
            f"there is no database in {data_folder(data_dir)}: give the server's --data-dir or --database-url"
        )
    with _opened(data_dir, database_url, files_url, migrate=False) as opened, working("Backing up"):
        manifest = back_up(*opened, file)
    _report("Wrote", file, manifest, as_json)
    if manifest.missing_files:
        raise InputError(
            f"the backup lacks {_counted(len(manifest.missing_files), 'file')} that the store for files does "
            "not hold; if the server has a --files-url, give the same"
        )


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="From `lodewave backup`.")],
    data_dir: DataDirOption = None,
    database_url: _DatabaseUrl = None,
    files_url: _FilesUrl = None,
    replace: Annotated[
        bool, typer.Option("--replace", help="Replace the data that is there, after backing it up.")
    ] = False,
    safety_copy: Annotated[bool, typer.Option(help="Back up what --replace replaces, in --data-dir.")] = True,
    check: Annotated[bool, typer.Option("--check", help="Only check that the file is whole.")] = False,
    as_json: JsonFlag = False,
) -> None:
    """Put a backup into a server's database, SQLite or PostgreSQL. The server may be running."""
    from lodewave.services.backup import restoring
    from lodewave.services.backup.archive import reading
    from lodewave.store.models import now

    with reading(file) as reader:
        with working("Checking the backup"):
            reader.verify()
        if check:
            _report("Checked", file, reader.manifest, as_json)
            return
        folder = data_folder(data_dir)
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        copy = folder / f"before-restore-{now():%Y%m%d-%H%M%S-%f}.zip" if safety_copy else None
        with _opened(data_dir, database_url, files_url, migrate=True) as opened, working("Restoring"):
            copy = restoring.restore(*opened, reader, replace=replace, safety_copy=copy)
            _give_admin_token(opened[0], admin_token_file(data_dir))
    _report("Restored", file, reader.manifest, as_json, copy)
    if lacking := len(reader.manifest.missing_files):
        print_text(f"warning: the backup was made without {_counted(lacking, 'file')}", stderr=True)


@contextmanager
def _opened(
    data_dir: Path | None, database_url: str | None, files_url: str | None, *, migrate: bool
) -> Iterator[tuple["Database", "FileStore"]]:
    from sqlalchemy import URL
    from sqlalchemy.exc import DBAPIError

    from lodewave.store.database import Database
    from lodewave.store.files import FileStore

    folder = data_folder(data_dir)
    store = FileStore(files_url or folder / "files")
    url = database_url or URL.create("sqlite", database=str(folder / _SQLITE_FILE))
    try:
        database = Database(url, migrate=migrate)
    except InputError as error:
        if migrate and not database_url:
            raise InputError(f"{error}. If it is damaged, restore into a new --data-dir") from error
        raise
    with closing(database):
        try:
            yield database, store
        except DBAPIError as error:
            raise InputError(f"the database failed: {str(error.orig).splitlines()[0]}") from error


def _give_admin_token(database: "Database", token_file: Path) -> None:
    """A backup holds only digests, so on a new machine `lodewave admin` would have no way in."""
    from lodewave.services.access import issue_token

    if not token_file.exists():
        with database.write("access") as db:
            token_file.touch(0o600)
            token_file.write_text(issue_token(db, "admin") + "\n", encoding="ascii")


def _report(done: str, file: Path, manifest: "Manifest", as_json: bool, copy: Path | None = None) -> None:
    rows = {name: entry.rows for name, entry in manifest.tables.items()}
    if as_json:
        facts = {
            "file": str(file),
            "created_at": manifest.created_at.isoformat(),
            "version": manifest.lodewave,
        }
        files = {"files": len(manifest.files), "missing_files": len(manifest.missing_files)}
        print_json(facts | files | {"rows": rows, "safety_copy": copy and str(copy)})
        return
    held = [_counted(rows.get(table, 0), noun) for table, noun in _SHOWN.items()]
    print_text(
        f"{done} {file}, as of {manifest.created_at:%Y-%m-%d %H:%M:%S} UTC: "
        f"{', '.join(held)} and {_counted(len(manifest.files), 'file')}."
        + (f"\nWhat it replaced is in {copy}." if copy else "")
    )


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"
