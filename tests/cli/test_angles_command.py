import numpy as np
import pytest

from lodewave.formats.route import route_csv
from lodewave.simulation.routes import example_routes

CARRIER = ("--carrier-hz", "5.24e9")
EXAMPLES = example_routes(0)


@pytest.fixture(autouse=True)
def _files(tmp_path):
    for kind, (routes, _) in EXAMPLES.items():
        for number, route in enumerate(routes, start=1):
            (tmp_path / f"{kind}{number}.csv").write_text(route_csv(route))


def test_two_routes_give_one_result_and_a_plot(lodewave, tmp_path):
    done = lodewave(
        "angles", "active1.csv", "active2.csv", "--tilt", 25, *CARRIER, "--json", "--plot", "a.png"
    )
    (result,) = done.results
    assert result["status"] == "ok"
    assert result["angles_deg"] == pytest.approx(EXAMPLES["active"][1].angles_deg, abs=0.3)
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")


def test_one_route_shows_the_other_solution_and_what_to_do(lodewave):
    text = lodewave("angles", "active1.csv", *CARRIER).stdout
    assert "ambiguous" in text
    assert "Add a route tilted by 30°" in text
    assert "\n  Or " in text


def test_a_capture_needs_a_speed(lodewave, tmp_path):
    (route,), scene = EXAMPLES["dominant"]
    csi = route.magnitude[:, None, None]
    np.savez(tmp_path / "run.npz", csi=csi, t_s=route.distance_m * 10, subcarrier_hz=[0.0], carrier_hz=5.24e9)
    assert "run.npz: a capture needs --speed" in lodewave("angles", "run.npz", succeeds=False).stderr
    (result,) = lodewave(
        "angles", "run.npz", "--speed", 0.1, "--dominant", "--method", "paper", "--json"
    ).results
    assert result["angles_deg"] == pytest.approx(scene.angles_deg, abs=0.5)


def test_a_bad_further_route_is_reported_and_the_rest_used(lodewave):
    files = ("active1.csv", "lost.csv", "active2.csv")
    done = lodewave("angles", *files, "--tilt", 10, "--tilt", 25, *CARRIER, "--json", succeeds=False)
    assert "error: lost.csv: no such file" in done.stderr
    assert (done.results[0]["status"], done.results[0]["files"]) == ("ok", ["active1.csv", "active2.csv"])


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "active1.csv: the carrier is not known"),
        (("--carrier-hz", 5.24), "in hertz"),
        (("active2.csv", *CARRIER), "1 needed, 0 given"),
        (("active2.csv", "--tilt", "nan", *CARRIER), "a tilt in degrees"),
    ],
)
def test_bad_settings_get_one_message(lodewave, arguments, cause):
    done = lodewave("angles", "active1.csv", *arguments, succeeds=False)
    assert cause in done.stderr
    assert (done.stderr.count("\n"), done.stdout) == (1, "")
