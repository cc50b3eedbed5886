"""Android names the access point only to an app that may know the phone's precise location."""

from collections.abc import Callable

from android.permissions import request_permissions
from jnius import autoclass

from lodewave_app.android.jvm import ACTIVITY, API_LEVEL, Context, system_service, tolerating_failure

_FINE = "android.permission.ACCESS_FINE_LOCATION"
_COARSE = "android.permission.ACCESS_COARSE_LOCATION"
_LocationManager = autoclass("android.location.LocationManager")
_GRANTED: int = autoclass("android.content.pm.PackageManager").PERMISSION_GRANTED


def is_allowed() -> bool:
    with tolerating_failure("check the location permission"):
        return bool(ACTIVITY.checkSelfPermission(_FINE) == _GRANTED)
    return False


def is_on() -> bool:
    manager = system_service(Context.LOCATION_SERVICE, "android.location.LocationManager")
    if API_LEVEL >= 28:
        return bool(manager.isLocationEnabled())
    providers = (_LocationManager.GPS_PROVIDER, _LocationManager.NETWORK_PROVIDER)
    return any(manager.isProviderEnabled(provider) for provider in providers)


def ask(answered: Callable[[bool], None]) -> None:
    def report(*_: object) -> None:
        # The results passed here are empty when the dialog was interrupted, so ask the system instead.
        with tolerating_failure("pass on the answer about location"):
            answered(is_allowed())

    if not is_allowed():
        with tolerating_failure("ask for the location permission"):
            # Android 12 ignores a request for the precise location alone.
            request_permissions([_FINE, _COARSE], report)
            return
    report()
