"""The fakes hold only what Android has, and the app uses only what the fakes hold."""

import ast
import re
import subprocess
from importlib import metadata

import pytest

from tests.android import stubs
from tests.android.needs import MOBILE_APP, need_commands

APP_CODE = "\n".join(path.read_text() for path in sorted((MOBILE_APP / "lodewave_app/android").glob("*.py")))
PYTHON_ACTIVITY = "org.kivy.android.PythonActivity"
# Spelt as Java's are, but Python's.
NOT_JAVA = {"getLogger"}


@pytest.fixture(scope="module", autouse=True)
def _stubs_installed():
    if not list(metadata.distributions(name="chaquopy-stubs-android")):
        pytest.skip("chaquopy-stubs-android is not installed; pip install -e '.[android-checks]'")


@pytest.fixture(scope="module")
def fakes(fake_classes):
    """Each class's supertypes, and its public members as (name, descriptor, static)."""
    need_commands("javap")
    files = [path for top in ("android", "org") for path in (fake_classes / top).rglob("*.class")]
    named = [path for path in files if not re.search(r"\$\d", path.name)]
    listing = subprocess.run(["javap", "-public", "-s", *named], capture_output=True, text=True, check=True)
    found = {}
    for name, heading, body in re.findall(r"(?:class|interface) (\S+)(.*?)\{(.*?)\}", listing.stdout, re.S):
        members = re.findall(r"  (.*?)([\w.$]+)(?:\(.*)?;\n +descriptor: (\S+)", body)
        found[name] = (
            re.findall(r"\w+\.[\w.$]+", heading),
            [("__init__" if each == name else each, kind, "static" in how) for how, each, kind in members],
        )
    assert len(found) == len(named)
    return found


def faults_in_fakes(fakes):
    faults = []
    for name, (supertypes, members) in fakes.items():
        if name.startswith("android."):
            faults += [
                f"{name} is no {each}" for each in [name, *supertypes] if each not in stubs.lineage(name)
            ]
            faults += [f"{name}.{each[0]}" for each in members if not stubs.has_member(name, *each)]
    return faults


def faults_in_app(code, fakes):
    """Which class a member is called on is left to the tests that run it against the fakes."""
    nodes = list(ast.walk(ast.parse(code)))
    texts = {node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)}
    permissions = {text for text in texts if text.startswith("android.permission.")}
    classes = {text for text in texts - permissions if re.fullmatch(r"(android|org)\.[\w.$]+", text)}
    attributes = {node.attr for node in nodes if isinstance(node, ast.Attribute)} - NOT_JAVA
    members = {name for name in attributes if re.fullmatch(r"[a-z]+[A-Z]\w*|[A-Z][A-Z_]+", name)}
    known = {member[0] for _, declared in fakes.values() for member in declared} | {"getAbsolutePath"}
    faults = [*(classes - set(fakes)), *(members - known)]
    faults += [each for each in permissions if not is_permission(each)]
    for node in nodes:
        if isinstance(node, ast.ClassDef) and "PythonJavaClass" in map(ast.unparse, node.bases):
            faults += faults_in_listener(node)
    return faults


def faults_in_listener(node):
    ((interface,),) = [ast.literal_eval(each.value) for each in node.body if isinstance(each, ast.AnnAssign)]
    interface = interface.replace("/", ".")
    methods = [each for each in node.body if isinstance(each, ast.FunctionDef) and each.decorator_list]
    right = {
        method.name
        for method in methods
        if stubs.has_member(interface, method.name, method.decorator_list[0].args[0].value)
    }
    return sorted((stubs.method_names(interface) | {method.name for method in methods}) - right)


def is_permission(name):
    constant = name.removeprefix("android.permission.")
    return stubs.has_member("android.Manifest$permission", constant, "Ljava/lang/String;", static=True)


def test_the_fakes_match_the_published_api(fakes):
    assert sum(len(members) for _, members in fakes.values()) > 80
    assert faults_in_fakes(fakes) == []


def test_the_app_uses_only_the_published_api(fakes):
    assert faults_in_app(APP_CODE, fakes) == []


def test_the_spec_asks_for_permissions_that_exist():
    permissions = re.findall(r"android\.permission\.\w+", (MOBILE_APP / "buildozer.spec").read_text())
    assert permissions and all(map(is_permission, permissions))


def test_the_fake_activity_matches_python_for_android_s(fakes, p4a_dir):
    path = "org/kivy/android/PythonActivity.java"
    real = " ".join((p4a_dir / "bootstraps/sdl2/build/src/main/java" / path).read_text().split())
    fake = (MOBILE_APP.parent / "tests/android/fakes" / path).read_text()
    declarations = re.findall(r"(?:void (?!fake)\w+\(.*?\)|interface \w+|static \w+ \w+)", fake)
    assert len(declarations) == sum(len(fakes[name][1]) for name in fakes if PYTHON_ACTIVITY in name) + 1
    assert [each for each in declarations if each not in real] == []


@pytest.mark.parametrize(
    "name, supertypes, member",
    [
        ("android.net.wifi.WifiInfos", [], None),
        ("android.net.Uri", ["java.io.Serializable"], None),
        ("android.net.wifi.WifiInfo", [], ("getRSSI", "()I", False)),
        ("android.net.wifi.WifiInfo", [], ("getRssi", "()F", False)),
        ("android.net.wifi.WifiInfo", [], ("getRssi", "()I", True)),
        ("android.os.Vibrator", [], ("vibrate", "(I)V", False)),
        ("android.hardware.SensorEvent", [], ("values", "[D", False)),
        ("android.content.Intent", [], ("setData", "(Ljava/lang/String;)Landroid/content/Intent;", False)),
    ],
)
def test_a_wrong_fake_is_caught(name, supertypes, member):
    assert len(faults_in_fakes({name: (supertypes, [member] if member else [])})) == 1


@pytest.mark.parametrize(
    "right, wrong, fault",
    [
        ("getBSSID", "getBssid", "getBssid"),
        ("TYPE_GYROSCOPE", "TYPE_GYRO", "TYPE_GYRO"),
        ("MediaStore$Downloads", "MediaStore.Downloads", "android.provider.MediaStore.Downloads"),
        ("ACCESS_FINE_LOCATION", "FINE_LOCATION", "android.permission.FINE_LOCATION"),
        ("Sensor;I)V", "Sensor;J)V", "onAccuracyChanged"),
        ('@java_method("(Landroid/hardware/SensorEvent;)V")', "", "onSensorChanged"),
    ],
)
def test_a_slip_in_the_app_is_caught(fakes, right, wrong, fault):
    assert faults_in_app(APP_CODE.replace(right, wrong), fakes) == [fault]
