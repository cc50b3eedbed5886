"""What is typed into the app, and onto its command line."""

import os
import subprocess
import sys

import pytest

from lodewave_app.typed import Offer, typed_number, typed_offer
from lodewave_core import InputError


@pytest.mark.parametrize("text", ["0.75", "0,75", " ,75 "])
def test_a_decimal_comma_is_as_good_as_a_point(text):
    assert typed_number(text, "a step", 0.1, 2, "metres") == 0.75


@pytest.mark.parametrize("text", ["", "nan", "inf", "-1", "75", "1,0,0", "1e0", "0_1"])
def test_other_numbers_are_refused(text):
    with pytest.raises(InputError, match=r"from 0\.1 to 2 metres"):
        typed_number(text, "a step", 0.1, 2, "metres")


@pytest.mark.parametrize(
    "typed",
    [
        ("192.168.1.5", " AB-12 "),
        ("lodewave://pair?server=http%3A%2F%2F192.168.1.5%3A8000&code=AB-12",),
        (" http://192.168.1.5:8000/pair?code=AB-12\n",),
        ("192.168.1.5:8000/pair?code=AB-12", "left over"),
    ],
)
def test_every_way_to_name_a_server(typed):
    assert typed_offer(*typed) == Offer("http://192.168.1.5:8000", "AB-12")


@pytest.mark.parametrize(
    "link",
    [
        "",
        "192.168.1.5",
        "lodewave://pair",
        "lodewave://pair?server=ftp://host&code=1",
        "lodewave://other?server=host&code=1",
        "http://host/pair?code=",
        "http://trusted@other/pair?code=1",
        "http://[/pair?code=1",
        "http://host/pair?code=" + "1" * 999,
    ],
)
def test_a_broken_link_is_refused(link):
    with pytest.raises(InputError):
        typed_offer(link)


def launch(folder, *arguments, before=""):
    script = f"import sys; {before}\nfrom lodewave_app.launch import main; main()"
    environment = {name: value for name, value in os.environ.items() if "DISPLAY" not in name}
    command = [sys.executable, "-c", script, "--data-dir", "data", *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert "Traceback" not in done.stderr and "[INFO" not in done.stderr + done.stdout
    return done


def test_help_needs_no_kivy_and_the_app_says_how_to_get_it(tmp_path):
    no_kivy = "sys.modules['kivy'] = None"
    assert "--replay FILE" in launch(tmp_path, "--help", before=no_kivy).stdout
    assert "install the `app` extra" in launch(tmp_path, before=no_kivy).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--replay", "absent.csv"], "absent.csv: no such file"),
        (["--replay", "notes.txt"], "lodewave convert"),
        (["--replay", "wifi.csv"], "no accelerometer data"),
        (["--replay", "wifi.csv", "--simulate"], "not allowed with"),
        (["--replay", "scans.csv"], "several access points"),
        (["--speed", "0"], "--speed must be a number"),
        (["--size", "big"], "360x640"),
        (["--pair", "192.168.1.5"], "pairing code is missing"),
        (["--exit-when-done"], "needs --replay"),
    ],
)
def test_bad_arguments_get_a_message_and_no_window(tmp_path, arguments, message):
    (tmp_path / "notes.txt").write_text("Dear diary\n")
    (tmp_path / "wifi.csv").write_text("t_s,sensor,rssi_dbm\n0,wifi,-50\n")
    (tmp_path / "scans.csv").write_text(
        "t_s,sensor,x,y,z,rssi_dbm,bssid\n0,accel,0,0,9.8\n1,wifi,,,,-50,a\n1,wifi,,,,-60,b\n"
    )
    done = launch(tmp_path, *arguments)
    assert done.returncode and message in done.stderr and not (tmp_path / "data").exists()
