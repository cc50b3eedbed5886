package android.location;

import fake.Phone;

public abstract class LocationManager {
    public static final String GPS_PROVIDER = "gps", NETWORK_PROVIDER = "network";

    public boolean isLocationEnabled() {
        Phone.needApi(28);
        Phone.enter("isLocationEnabled");
        return Phone.locationOn;
    }

    public boolean isProviderEnabled(String provider) {
        return Phone.locationOn && provider.equals(NETWORK_PROVIDER);
    }

    protected LocationManager() {}
}
