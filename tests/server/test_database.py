import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import text

from lodewave.store.database import Database
from lodewave.store.models import Base
from lodewave_core import InputError


@pytest.mark.filterwarnings("ignore:.*expression-based index")
def test_the_migrations_make_the_models_tables(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []


def test_a_newer_releases_database_is_left_alone(database, database_url):
    with database.write("test") as db:
        db.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(InputError, match="newer Lodewave"):
        Database(database_url)


def test_what_is_no_database_is_named(tmp_path):
    (tmp_path / "notes.db").write_text("not a database, but long enough to be taken for one" * 10)
    for url, cause in [
        (f"sqlite:///{tmp_path}/notes.db", "not a database"),
        ("mysql://x", "mysql"),
        ("?", "URL"),
    ]:
        with pytest.raises(InputError, match=cause):
            Database(url)
