package android.provider;

public abstract class Settings {
    public static final String ACTION_SETTINGS = "android.settings.SETTINGS",
            ACTION_WIFI_SETTINGS = "android.settings.WIFI_SETTINGS",
            ACTION_LOCATION_SOURCE_SETTINGS = "android.settings.LOCATION_SOURCE_SETTINGS",
            ACTION_APPLICATION_DETAILS_SETTINGS = "android.settings.APPLICATION_DETAILS_SETTINGS";

    protected Settings() {}
}
