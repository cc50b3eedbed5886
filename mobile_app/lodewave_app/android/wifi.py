"""The connected access point's signal, and the route that requests take."""

import threading
from typing import Any, NamedTuple

from jnius import autoclass

from lodewave_app.android.jvm import Context, now_s, system_service
from lodewave_core.samples import WifiSample

_Capabilities = autoclass("android.net.NetworkCapabilities")
# pyjnius keeps a call's receiver on the method, so two threads must not use one method at once.
_networks_lock = threading.Lock()


class WifiNetwork(NamedTuple):
    handle: Any
    has_internet: bool


def is_on() -> bool:
    return bool(_wifi_manager().isWifiEnabled())


def look_at_signal() -> WifiSample | None:
    """The values as Android gives them: cached, withheld or −127 as they may be."""
    # Deprecated, but its successors report only when the number of signal bars changes.
    info = _wifi_manager().getConnectionInfo()
    if info is None:
        return None
    return WifiSample(now_s(), float(info.getRssi()), info.getBSSID(), float(info.getFrequency()))


def connected_network() -> WifiNetwork | None:
    """The active network will not do: it is mobile data when the WiFi has no internet."""
    with _networks_lock:
        manager = _connectivity_manager()
        for handle in manager.getAllNetworks():
            capabilities = manager.getNetworkCapabilities(handle)
            if (
                capabilities is not None
                and capabilities.hasTransport(_Capabilities.TRANSPORT_WIFI)
                # A VPN also claims the transport that it runs over.
                and not capabilities.hasTransport(_Capabilities.TRANSPORT_VPN)
            ):
                validated = capabilities.hasCapability(_Capabilities.NET_CAPABILITY_VALIDATED)
                return WifiNetwork(handle, bool(validated))
    return None


def route_requests() -> None:
    """Bind the process to WiFi that Android would pass over, and otherwise leave the choice to Android.

    A binding outlives its network, and fails every request until it is cleared.
    """
    manager = _connectivity_manager()
    bound = False
    try:
        network = connected_network()
        if network is not None and not network.has_internet:
            bound = manager.bindProcessToNetwork(network.handle)
    finally:
        if not bound:
            manager.bindProcessToNetwork(None)


def _wifi_manager() -> Any:
    return system_service(Context.WIFI_SERVICE, "android.net.wifi.WifiManager")


def _connectivity_manager() -> Any:
    return system_service(Context.CONNECTIVITY_SERVICE, "android.net.ConnectivityManager")
