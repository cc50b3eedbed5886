import shutil
import uuid

import pytest
from fastapi.testclient import TestClient

from lodewave.services.access import ensure_admin_token
from lodewave.store.database import Database
from tests.support.apps import app_with_shared_routes
from tests.support.postgres import postgres_server


@pytest.fixture(scope="session")
def postgres():
    with postgres_server() as url_of:
        yield url_of


def new_postgres_database(url_of, template="template1"):
    import psycopg

    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(url_of("postgres"), autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name} TEMPLATE {template}")
    return name


@pytest.fixture(scope="session")
def migrated_postgres(postgres):
    Database(postgres(name := new_postgres_database(postgres))).close()
    return name


@pytest.fixture(scope="session")
def migrated_sqlite(tmp_path_factory):
    Database(f"sqlite:///{(file := tmp_path_factory.mktemp('migrated') / 'lodewave.db')}").close()
    return file


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """Of an empty database; or, to save time where `database` opens it anyway, of a migrated one."""
    migrated = "database" in request.fixturenames
    if request.param == "sqlite":
        if migrated:
            shutil.copy(request.getfixturevalue("migrated_sqlite"), tmp_path / "lodewave.db")
        return f"sqlite:///{tmp_path}/lodewave.db"
    url_of = request.getfixturevalue("postgres")
    template = request.getfixturevalue("migrated_postgres") if migrated else "template1"
    return url_of(new_postgres_database(url_of, template))


@pytest.fixture
def database(database_url):
    opened = Database(database_url)
    yield opened
    opened.close()


@pytest.fixture
def connect(database):
    app = app_with_shared_routes(database, phone_urls=["http://lab.example:8000"])

    def as_caller(token=None):
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        return TestClient(app, base_url="http://testserver/api/v1", headers=headers)

    return as_caller


@pytest.fixture
def admin(database, connect, tmp_path):
    ensure_admin_token(database, tmp_path / "admin-token")
    return connect((tmp_path / "admin-token").read_text().strip())


@pytest.fixture
def pair(admin, connect):
    def new_phone(**request):
        code = admin.post("/pairing-codes").json()["code"]
        pairing = connect().post("/pair", json={"code": code} | request).json()
        phone = connect(pairing["token"])
        phone.device_id, phone.token = pairing["device_id"], pairing["token"]
        return phone

    return new_phone


@pytest.fixture
def phone(pair):
    return pair(name="Test phone")
