import shutil

from tests.support.postgres import Postgres
from tests.support.server import Server
from tests.support.traffic import Traffic


def test_a_busy_server_is_backed_up_restored_and_moved_to_postgresql(lodewave, tmp_path):
    with Server(tmp_path / "server", "--workers", "1") as server:
        url = f"sqlite:///{server.data_dir}/lodewave.db"
        with Traffic(server, url, seed=1, phones=1) as traffic:
            traffic.add_job()
            traffic.get_under_way()
            assert "1 site" in lodewave("backup", "early.zip").stdout
            traffic.finish_and_check()
        walks, jobs = server.get("/sessions"), [server.get(path) for path, _ in traffic.jobs]
        assert "--replace" in lodewave("backup", "early.zip", succeeds=False).stderr
        assert "--replace" in lodewave("restore", "early.zip", succeeds=False).stderr
        (restored,) = lodewave("restore", "early.zip", "--replace", "--json").results
        assert server.get("/sessions")["items"][0]["stored_periods"] == restored["rows"]["periods"] < 10
        with Traffic(server, url, seed=2, phones=1) as later:
            later.finish_and_check()

    with Postgres() as postgres:
        place = "--database-url", postgres.url_of("postgres")
        assert "no Lodewave server" in lodewave("backup", "none.zip", *place, succeeds=False).stderr
        lodewave("restore", restored["safety_copy"], *place, "--data-dir", "moved")
        with Server(tmp_path / "moved", *place) as moved:
            assert moved.get("/sessions") == walks
            assert [moved.get(path) for path, _ in traffic.jobs] == jobs
        shutil.rmtree(tmp_path / "moved" / "files")
        assert (
            "lacks 2 files"
            in lodewave("backup", "b.zip", *place, "--data-dir", "moved", succeeds=False).stderr
        )


def test_mistakes_are_refused_and_leave_nothing_behind(lodewave, tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    for arguments, cause in (
        (("backup", "a.zip"), "there is no database"),
        (("backup", "nowhere/a.zip"), "a folder that exists"),
        (("backup", "notes.txt", "--replace"), "not a Lodewave backup"),
        (("restore", "notes.txt"), "not a Lodewave backup"),
        (("restore", "a.zip"), "a.zip"),
        (("serve", "--keep-days", "0"), "leave it out"),
    ):
        assert cause in lodewave(*arguments, succeeds=False).stderr
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("notes.txt", "mine")]
