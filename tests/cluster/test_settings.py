"""Wake-ups, and what is refused at start."""

import sys

import pytest

from lodewave.cli import app
from lodewave.services.bells import Bell
from lodewave.services.cluster.broker import parse_redis
from lodewave.services.cluster.joining import joined
from lodewave.store.database import Database
from lodewave.store.files import FileStore
from lodewave.store.urls import without_secrets
from lodewave_core import InputError
from tests.support.cluster import Redis
from tests.support.receivers import until


def test_wake_ups_arrive_and_do_so_again_once_a_lost_broker_is_back(caplog):
    with Redis() as redis:
        from lodewave.services.cluster.waking import listening, waking

        broker, jobs, fusion = parse_redis(redis.url), Bell(), Bell()
        with listening(broker, {"jobs": jobs, "fusion": fusion}), waking(broker) as wake:
            until(lambda: wake("jobs") or jobs.wait(0.2))
            redis.kill()
            until(lambda: wake("jobs") or "is away" in caplog.text)
            assert not fusion.wait(0)
            redis.start()
            until(lambda: wake("fusion") or fusion.wait(0.2))


def test_a_wrong_password_is_refused_and_an_absent_broker_is_not():
    with Redis() as redis, pytest.raises(InputError, match="refuses the user or password"):
        parse_redis(f"redis://:wrong@127.0.0.1:{redis.port}").trouble()
    assert "refused" in parse_redis(redis.url).trouble()


def test_a_store_that_cannot_be_written_is_named(tmp_path, monkeypatch):
    (tmp_path / "files").touch()
    monkeypatch.setattr("lodewave.services.cluster.joining._clock_skew_s", lambda _: 0)
    database, store = Database(f"sqlite:///{tmp_path}/lodewave.db"), FileStore(tmp_path / "files")
    with Redis() as redis, pytest.raises(InputError, match="cannot keep files in"):
        joined(database, store, parse_redis(redis.url)).__enter__()
    database.close()


@pytest.mark.parametrize(
    "url",
    [
        "amqp://:s3cret@host",
        "redis://:s3cret/x@host",
        "redis://:s3cret#@host",
        "redis://host?password=s3cret",
    ],
)
def test_a_malformed_broker_url_is_not_repeated(url):
    with pytest.raises(InputError, match="should look like") as refusal:
        parse_redis(url)
    assert "s3cret" not in str(refusal.value)


def test_a_remote_stores_own_error_is_an_os_error_without_its_password(tmp_path, monkeypatch):
    def fail(*_):
        raise RuntimeError("no answer from sftp://me:s3cret@host")

    monkeypatch.setattr("fsspec.implementations.local.LocalFileSystem.exists", fail)
    with pytest.raises(OSError, match=r"no answer from sftp://me:\*\*\*@host"):
        FileStore(tmp_path).holds("a key")


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "celery", None)
    with pytest.raises(InputError, match=r"\[cluster\]"):
        parse_redis("redis://127.0.0.1")


@pytest.mark.parametrize(
    "url", ["sftp://me:s3cret@host/a", "x://me:a/b@s3cret@host", "postgresql://host/a?x=1&password=s3cret"]
)
def test_urls_are_shown_without_secrets(url):
    assert "s3cret" not in without_secrets(url)
    assert "host" in without_secrets(url)


@pytest.mark.parametrize(
    ("arguments", "advice"),
    [
        ("serve --broker-url redis://127.0.0.1:1", "needs PostgreSQL"),
        ("serve --broker-url redis://127.0.0.1:1 --database-url postgresql:///a --workers 2", "no jobs"),
        ("worker --broker-url redis://127.0.0.1:1", "needs PostgreSQL"),
        ("worker", "LODEWAVE_BROKER_URL"),
        ("serve --trusted-proxy 0.0.0.0/0", "anyone"),
        ("serve --tls-cert absent.pem", "No such file"),
        ("serve --port 0 --database-url postgresql://me@/a?host=/absent&password=s3cret", "cannot open"),
    ],
)
def test_wrong_combinations_are_explained(tmp_path, arguments, advice):
    pytest.importorskip("celery")
    with pytest.raises(InputError, match=advice) as refusal:
        app([*arguments.split(), "--data-dir", str(tmp_path)], standalone_mode=False)
    assert "s3cret" not in str(refusal.value)
