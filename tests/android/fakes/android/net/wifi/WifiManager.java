package android.net.wifi;

import fake.Phone;

public abstract class WifiManager {
    public boolean isWifiEnabled() {
        Phone.enter("isWifiEnabled");
        return Phone.wifiOn;
    }

    public WifiInfo getConnectionInfo() {
        Phone.wifiPolls.incrementAndGet();
        Phone.enter("getConnectionInfo");
        Phone.needPermission("ACCESS_WIFI_STATE");
        if (!Phone.wifiOn || !Phone.wifiConnected) return new WifiInfo(-127, null, -1);
        String bssid = Phone.mayNameAccessPoint() ? Phone.bssid : "02:00:00:00:00:00";
        return new WifiInfo(Phone.rssi, bssid, Phone.frequency);
    }

    protected WifiManager() {}
}
