"""How fast a database grows, and what a backup and a restore of it cost."""

import tempfile
import time
from contextlib import closing
from pathlib import Path

from sqlalchemy import text

from benchmarks.report import print_table
from lodewave.services.backup.archive import reading
from lodewave.services.backup.restoring import restore
from lodewave.services.backup.saving import back_up
from lodewave.services.demo.office import TICK_S, LiveOffice
from lodewave.services.fusing import settle
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave.store.models import MeasurementRow

_OFFICE_S = 120
_DOUBLINGS = 8
_SOURCES = {
    "a phone's walk": ("batches", "periods", "readings", "legs", "estimates"),
    "a measurement": ("measurements",),
    "a position": ("positions",),
    "a passive receiver's rates": ("rates",),
}
_BYTES = "SELECT sum(pgsize) FROM dbstat JOIN sqlite_master USING (name) WHERE tbl_name = :name"


def main() -> None:
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Database(f"sqlite:///{folder}/office.db")) as database,
    ):
        empty = _sizes(database)
        office = LiveOffice(database, time.time() - 2 * _OFFICE_S)
        for _ in range(round(_OFFICE_S / TICK_S)):
            office.tick()
        settle(database)
        print_table(
            f"Growth on SQLite, indexes included, over {_OFFICE_S} s of the simulated office "
            f"({len(office.phones)} phones, {len(office.lab.captures)} passive receivers)",
            ("what", "rows a second", "bytes a row", "MB an hour"),
            (
                (what, f"{rows / _OFFICE_S:.1f}", f"{size / rows:.0f}", f"{size / _OFFICE_S * 3600e-6:.1f}")
                for what, (rows, whole) in _sizes(database).items()
                if (size := whole - empty[what][1])
            ),
        )
        _time_backup(database, Path(folder))


def _sizes(database: Database) -> dict[str, tuple[int, int]]:
    """The rows of each source's first table, and the bytes of all."""
    with database.read() as db:
        return {
            what: (
                db.scalar(text(f"SELECT count(*) FROM {names[0]}")),
                sum(db.scalar(text(_BYTES), {"name": name}) for name in names),
            )
            for what, names in _SOURCES.items()
        }


def _time_backup(database: Database, folder: Path) -> None:
    names = [column.name for column in MeasurementRow.__table__.c if column.name not in ("key", "t_s")]
    copy = "INSERT INTO measurements (t_s, {0}) SELECT t_s - :ago_s, {0} FROM measurements"
    with database.write("measurements") as db:
        for doubling in range(_DOUBLINGS):
            db.execute(text(copy.format(", ".join(names))), {"ago_s": _OFFICE_S * 2**doubling})
    store, file, began_s = FileStore(folder / "files"), folder / "backup.zip", time.process_time()
    rows = sum(table.rows for table in back_up(database, store, file).tables.values())
    backed_up_s = time.process_time()
    with closing(Database(f"sqlite:///{folder}/restored.db")) as other, reading(file) as reader:
        reader.verify()
        restore(other, store, reader)
    figures = (
        (folder / "restored.db").stat().st_size / 1e6,
        file.stat().st_size / 1e6,
        backed_up_s - began_s,
        time.process_time() - backed_up_s,
    )
    print_table(
        "Backup and restore on SQLite, of the same data with its measurements repeated",
        ("rows", "database MB", "backup MB", "backup CPU s", "restore CPU s"),
        [(f"{rows:,}", *(f"{one:.1f}" for one in figures))],
    )


if __name__ == "__main__":
    main()
