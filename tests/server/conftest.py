import uuid

import pytest
from fastapi.testclient import TestClient

from lodewave.api.app import create_app
from lodewave.services.access import ensure_admin_token
from lodewave.store.database import Database
from tests.support.postgres import postgres_server


@pytest.fixture(scope="session")
def postgres():
    with postgres_server() as url_of:
        yield url_of


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path}/lodewave.db"
    url_of, name = request.getfixturevalue("postgres"), f"test_{uuid.uuid4().hex}"
    import psycopg

    with psycopg.connect(url_of("postgres"), autocommit=True) as connection:
        connection.execute(f"CREATE DATABASE {name}")
    return url_of(name)


@pytest.fixture
def database(database_url):
    opened = Database(database_url)
    yield opened
    opened.close()


@pytest.fixture
def connect(database):
    app = create_app(database, phone_urls=["http://lab.example:8000"])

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
