import numpy as np
import pytest

from lodewave.formats.captures import write_capture
from lodewave.formats.scene import is_scene, read_scene, scene_toml
from lodewave.inputs import Area, Capture, Start
from lodewave_core import InputError

SCENE = """measure = "passive"
carrier_hz = 5.24e9
area = [0, 0, 8, 8]
start = { x_m = 1, y_m = 2.5, radius_m = 0.4 }
transmitter = { x_m = 0, y_m = 0 }

[[receiver]]
name = "Tür"
x_m = 4
y_m = 0.5
capture = "cards/door.npz"
"""


@pytest.fixture
def written(tmp_path):
    (tmp_path / "cards").mkdir()
    write_capture(
        tmp_path / "cards/door.npz", Capture(np.ones((5, 2, 3)), np.arange(5.0), np.arange(3) * 1e6)
    )

    def write(text, encoding="utf-8"):
        (tmp_path / "scene.txt").write_bytes(text.encode(encoding))
        return tmp_path / "scene.txt"

    return write


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (SCENE, "utf-8"),
        (SCENE.replace("\n", "\r\n"), "utf-8-sig"),
        (SCENE, "utf-16"),
        (SCENE, "cp1252"),
        (SCENE.replace("cards/", "cards\\\\").replace("passive", "Passive"), "utf-8"),
    ],
)
def test_a_scene_reads_the_same_however_it_is_saved(written, text, encoding):
    file = written(text, encoding)
    scene = read_scene(file)
    assert is_scene(file)
    assert (scene.measure, scene.area, scene.start) == ("passive", Area(0, 0, 8, 8), Start(1, 2.5, 0.4))
    assert [(one.name, one.x_m, one.y_m, one.capture.csi.shape) for one in scene.receivers] == [
        ("Tür", 4, 0.5, (5, 2, 3))
    ]


def test_a_misspelt_key_is_pointed_out(written):
    (warning,) = read_scene(written(SCENE.replace("area", "aera"))).warnings
    assert "did you mean area" in warning


def test_a_written_scene_reads_back(written):
    text = scene_toml(read_scene(written(SCENE)), ["cards/door.npz"])
    assert scene_toml(read_scene(written(text)), ["cards/door.npz"]) == text
    assert "radius_m = 0.4" in text


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("5.24e9", "5.24", "in hertz"),
        ("passive", "sonar", "measure must be one of"),
        ("transmitter = { x_m = 0, y_m = 0 }", "", "needs its transmitter"),
        ("y_m = 0.5", "", "y_m"),
        ("y_m = 0.5", "y_m = 0,5", "line 10"),
        ("y_m = 0.5", "y_m = nan", "y_m"),
        ("[0, 0, 8, 8]", "[8, 8, 0, 0]", "low below its high"),
        ("door.npz", "window.npz", "window.npz"),
    ],
)
def test_a_mistake_is_named(written, old, new, cause):
    with pytest.raises((InputError, OSError), match=cause):
        read_scene(written(SCENE.replace(old, new)))
