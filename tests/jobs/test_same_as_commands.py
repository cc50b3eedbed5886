"""`lodewave admin analyse X ...` against `lodewave X ...`, with a real server and its workers."""

import json
import shutil

import pytest
import typer.main
from typer.testing import CliRunner

from benchmarks.magnitudes import real_walks
from lodewave.analyses.catalogue import ANALYSES
from lodewave.cli import app
from tests.support.server import Server

COMMANDS = [
    "inspect range.npz",
    "angles route-active.csv route-active-2.csv --carrier-hz 5.24e9 --tilt 25 --method paper",
    "range range.npz --reference range.npz --reference-distance=4",
    "locate fixes.csv --area -30,-30,30,30",
    "locate angle.toml",
    "track measurements.csv --live --seed 3",
    "calibrate calibration.csv",
    "calibrate array.npz --bearing 20 --spacing 0.028",
    "calibrate angle.toml --at 3,3",
    "coverage angle.toml --cells 10 --grid",
    "walk walk.csv --start 1,2",
]


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server"), "--workers", "1") as server:
        yield server


@pytest.fixture
def both(running, examples, monkeypatch, tmp_path):
    """Runs it here and as a job. The pictures are `here*.png` and `job*.png`."""
    monkeypatch.chdir(examples)

    def run(*words, exit_code=0):
        remote = ["admin", "analyse", "--url", running.url, "--data-dir", str(running.data_dir)]
        here, job = (
            CliRunner().invoke(app, [*start, *words, "--json", "--plot", str(tmp_path / f"{name}.png")])
            for name, start in (("here", []), ("job", remote))
        )
        assert here.exit_code == job.exit_code == exit_code, (here.stderr, job.stderr, job.exception)
        assert job.stdout == here.stdout
        pictures = sorted(tmp_path.glob("here*.png"))
        assert pictures
        for picture in pictures:
            assert picture.read_bytes() == (tmp_path / picture.name.replace("here", "job")).read_bytes()
        return here, job

    return run


@pytest.mark.parametrize("command", COMMANDS)
def test_a_job_gives_the_commands_json_and_picture(both, command):
    here, _ = both(*command.split())
    assert json.loads(here.stdout.splitlines()[0])


def test_a_real_walk_past_three_receivers(both, data_dir, tmp_path):
    scene, _ = next(iter(real_walks(tmp_path).values()))
    _, job = both("track", str(scene))
    result = json.loads(job.stdout)
    assert result["status"] == "ok"
    assert len(result["track"]) > 50


def test_a_bad_file_costs_only_its_own_result(both, tmp_path):
    (tmp_path / "cut.npz").write_bytes(b"PK\x03\x04 and no more")
    here, job = both("range", str(tmp_path / "cut.npz"), "range.npz", exit_code=1)
    assert job.stderr == here.stderr
    assert (tmp_path / "job-2.png").exists()


def test_a_walk_on_a_plan(both, tmp_path):
    outline = {"type": "Polygon", "coordinates": [[[-40, -40], [40, -40], [40, 40], [-40, 40]]]}
    floor = {"type": "Feature", "properties": {"kind": "floor"}, "geometry": outline}
    (tmp_path / "plan.json").write_text(json.dumps({"type": "FeatureCollection", "features": [floor]}))
    _, job = both("walk", "walk.csv", "--start", "1,2", "--plan", str(tmp_path / "plan.json"))
    assert json.loads(job.stdout)["plan"]["sd_m"] > 0


def test_a_folder_goes_as_one_file(both, examples, tmp_path):
    (tmp_path / "export").mkdir()
    shutil.copy(examples / "walk.csv", tmp_path / "export")
    both("walk", str(tmp_path / "export"))


def test_jobs_are_listed_shown_again_and_deleted(running, lodewave, examples):
    def admin(*words, **how):
        return lodewave("admin", *words, "--url", running.url, "--data-dir", running.data_dir, **how)

    (job,) = admin("analyse", "calibrate", examples / "calibration.csv", "--no-wait", "--json").results
    assert "exponent" in admin("jobs", job["id"]).stdout
    assert job["id"] in admin("jobs", "--state", "done").stdout
    assert "already ended" in admin("cancel", job["id"], succeeds=False).stderr
    assert "readings" in admin("files").stdout
    admin("jobs", job["id"], "--delete")
    assert job["id"] not in admin("jobs").stdout
    assert "no option --lve" in admin("analyse", "track", "a.csv", "--lve", succeeds=False).stderr


@pytest.mark.parametrize("analysis", ANALYSES, ids=lambda analysis: analysis.name)
def test_the_options_are_the_commands_flags(analysis):
    flags = {
        one.opts[0][2:].replace("-", "_"): one.default
        for one in typer.main.get_command(app).commands[analysis.name].params
        if one.opts[0].startswith("--")
    }
    options = {one.name: None if one.many else one.default for one in analysis.options}
    assert options == {name: flags[name] for name in options}
    assert flags.keys() - options.keys() <= {"json", "plot", "seed", "out", "upload", "token", "data_dir"}
