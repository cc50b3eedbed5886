package android.net.wifi;

public class WifiInfo {
    private final int fakeRssi, fakeFrequency;
    private final String fakeBssid;

    WifiInfo(int rssi, String bssid, int frequency) {
        fakeRssi = rssi;
        fakeBssid = bssid;
        fakeFrequency = frequency;
    }

    public int getRssi() { return fakeRssi; }
    public String getBSSID() { return fakeBssid; }
    public int getFrequency() { return fakeFrequency; }
}
