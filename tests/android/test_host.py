"""The host through real pyjnius, plyer and python-for-android's `android` package."""

import random
import ssl
import threading
from pathlib import Path

import pytest

from tests.android.phone import wait_until

LINK = "lodewave://pair?server=http%3A%2F%2F192.168.1.5%3A8000&code=ABC123"


def recording(phone):
    (phone.folder / "shared").mkdir()
    phone.state.storage = str(phone.folder / "shared")
    file = phone.folder / "walk.csv"
    file.write_bytes(random.Random(0).randbytes(600_000))
    return file


@pytest.mark.parametrize("api", [24, 34])
def test_the_small_services(phone, api):
    assert phone.host.model == "Pixel 7"
    assert ssl.create_default_context(cafile=phone.host.ca_file).cert_store_stats()["x509_ca"] > 50
    phone.host.buzz()
    phone.host.leave()
    assert phone.state.vibratedMs == 150 and phone.state.inBackground

    phone.fail("android.settings.LOCATION_SOURCE_SETTINGS")
    for page in ("wifi", "app", "location"):
        phone.host.open_settings(page)
    assert [(intent.getAction(), intent.getDataString()) for intent in phone.state.started.toArray()] == [
        ("android.settings.WIFI_SETTINGS", None),
        ("android.settings.APPLICATION_DETAILS_SETTINGS", "package:org.lodewave.lodewave"),
        ("android.settings.SETTINGS", None),
    ]
    assert len(phone.take_failures()) == 1


def test_location_is_asked_for_only_when_needed(phone):
    answers = []
    phone.host.ask_for_location(answers.append)
    assert answers == [True] and phone.state.requestedPermissions is None

    phone.state.locationAllowed = False
    refused, approximate_only, interrupted, granted = [-1, -1], [-1, 0], [], [0, 0]
    for results in (refused, approximate_only, interrupted, granted):
        answers.clear()
        phone.host.ask_for_location(answers.append)
        assert answers == []
        phone.activity.fakeAnswer(results)
        assert answers == [results == granted]
    assert [name.split("_")[1] for name in phone.state.requestedPermissions] == ["FINE", "COARSE"]


def test_links_arrive_at_launch_and_later(phone):
    links = []
    phone.state.launchIntent = phone.view_intent(LINK)
    phone.host.watch_links(links.append)
    assert links == [LINK]

    phone.activity.fakeNewIntent(phone.java("android.content.Intent")("android.intent.action.MAIN"))
    phone.activity.fakeNewIntent(phone.view_intent("other://pair"))
    phone.activity.fakeNewIntent(phone.view_intent(LINK + "4"))
    assert links == [LINK, LINK + "4"]

    phone.state.launchIntent.addFlags(phone.state.launchIntent.FLAG_ACTIVITY_LAUNCHED_FROM_HISTORY)
    phone.host.watch_links(lambda link: 1 / 0)
    assert phone.take_failures() == []
    phone.activity.fakeNewIntent(phone.view_intent(LINK))
    assert "division by zero" in phone.take_failures()[0]


def test_requests_are_bound_to_wifi_only_while_it_lacks_internet(phone):
    def route():
        phone.host.prefer_wifi()
        return phone.state.boundNetwork and phone.state.boundNetwork.toString()

    assert route() is None
    for switch, value in [("wifiConnected", False), ("wifiValidated", True), ("vpn", True)]:
        phone.state.wifiConnected, phone.state.wifiValidated = True, False
        assert route() == "wifi"
        setattr(phone.state, switch, value)
        assert route() is None


def test_threads_leave_the_jvm_when_they_end(phone):
    host, java_thread = phone.host, phone.java("java.lang.Thread")
    before, during = java_thread.activeCount(), []

    class Sender(threading.Thread):
        """pyjnius's own hook misses a thread that overrides `run`."""

        def run(self):
            host.prefer_wifi()
            host.prefer_wifi()
            during.append(java_thread.activeCount())

    sender = Sender()
    sender.start()
    sender.join()
    phone.source.start()
    phone.wait_for_wifi_poll()
    phone.source.stop()
    assert during == [before + 1]
    wait_until(lambda: java_thread.activeCount() == before)


@pytest.mark.parametrize("api", [24, 28, 29, 34])
def test_a_recording_is_shared_by_content_uri(phone, api):
    file = recording(phone)
    assert phone.host.share(file) == "A copy of walk.csv is in Downloads."
    (chooser,) = phone.state.started.toArray()
    sent = chooser.fakeExtras.get(chooser.EXTRA_INTENT)
    uri = sent.fakeExtras.get(sent.EXTRA_STREAM).toString()
    assert (sent.getAction(), sent.getType()) == ("android.intent.action.SEND", "text/csv")
    assert sent.getFlags() & sent.FLAG_GRANT_READ_URI_PERMISSION
    assert uri.startswith("content://media/" if api >= 29 else "content://downloads/")
    copy = Path(phone.state.downloads.get(uri))
    assert copy != file and copy.read_bytes() == file.read_bytes()


@pytest.mark.parametrize("api", [24, 34])
def test_a_failed_share_raises_and_leaves_nothing(phone, api):
    file = recording(phone)
    with pytest.raises(FileNotFoundError):
        phone.host.share(phone.folder / "gone.csv")
    phone.fail("openOutputStream", "addCompletedDownload")
    with pytest.raises(OSError, match=r"could not save walk\.csv: \w+ was refused"):
        phone.host.share(file)
    phone.state.storage = None
    with pytest.raises(OSError, match=r"not available|would not add"):
        phone.host.share(file)
    assert phone.state.downloads.isEmpty() and phone.state.started.isEmpty()
    assert list((phone.folder / "shared").iterdir()) == []


def test_no_java_exception_reaches_the_app(phone):
    phone.fail("vibrate", "startActivity", "moveTaskToBack", "getIntent", "bindProcessToNetwork")
    phone.fail("checkSelfPermission", "requestPermissions")
    answers = []
    phone.host.buzz()
    phone.host.leave()
    phone.host.prefer_wifi()
    phone.host.open_settings("wifi")
    phone.host.watch_links(answers.append)
    phone.host.ask_for_location(answers.append)
    assert "Downloads" in phone.host.share(recording(phone))
    assert answers == [False]
    failures = phone.take_failures()
    assert len(failures) == 9 and all("was refused" in failure for failure in failures)
