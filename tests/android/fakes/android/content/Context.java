package android.content;

import android.app.DownloadManager;
import android.hardware.SensorManager;
import android.location.LocationManager;
import android.net.ConnectivityManager;
import android.net.wifi.WifiManager;
import android.os.Vibrator;
import fake.Phone;
import java.io.File;

public abstract class Context {
    public static final String CONNECTIVITY_SERVICE = "connectivity", DOWNLOAD_SERVICE = "download",
            LOCATION_SERVICE = "location", SENSOR_SERVICE = "sensor", VIBRATOR_SERVICE = "vibrator",
            WIFI_SERVICE = "wifi";

    public Object getSystemService(String name) {
        Phone.enter("getSystemService");
        return switch (name) {
            case CONNECTIVITY_SERVICE -> new ConnectivityManager() {};
            case DOWNLOAD_SERVICE -> new DownloadManager() {};
            case LOCATION_SERVICE -> new LocationManager() {};
            case SENSOR_SERVICE -> new SensorManager() {};
            case VIBRATOR_SERVICE -> new Vibrator() {};
            case WIFI_SERVICE -> new WifiManager() {};
            default -> null;
        };
    }

    public int checkSelfPermission(String name) {
        Phone.enter("checkSelfPermission");
        return name.equals("android.permission.ACCESS_FINE_LOCATION") && Phone.locationAllowed ? 0 : -1;
    }

    public String getPackageName() {
        return "org.lodewave.lodewave";
    }

    public ContentResolver getContentResolver() {
        return new ContentResolver() {};
    }

    public File getExternalFilesDir(String type) {
        return Phone.storage == null ? null : new File(Phone.storage);
    }

    public void startActivity(Intent intent) {
        Phone.enter("startActivity");
        Phone.enter(intent.getAction());
        Phone.started.add(intent);
    }

    protected Context() {}
}
