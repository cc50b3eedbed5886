package android.net;

import fake.Phone;

public final class NetworkCapabilities {
    public static final int TRANSPORT_WIFI = 1, TRANSPORT_VPN = 4, NET_CAPABILITY_VALIDATED = 16;

    private final String fakeKind;

    NetworkCapabilities(String kind) { fakeKind = kind; }

    public boolean hasTransport(int transport) {
        return transport == TRANSPORT_WIFI && !fakeKind.equals("mobile")
                || transport == TRANSPORT_VPN && fakeKind.equals("vpn");
    }

    public boolean hasCapability(int capability) {
        return capability == NET_CAPABILITY_VALIDATED && (Phone.wifiValidated || !fakeKind.equals("wifi"));
    }
}
