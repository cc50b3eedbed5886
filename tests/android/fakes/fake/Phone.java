package fake;

import android.content.Intent;
import android.hardware.SensorEventListener;
import android.net.Network;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;

/** The state behind the fake android.* classes, which tests set and read. */
public final class Phone {
    public static final int API_LEVEL = Integer.getInteger("api");

    /** Moves only when a test moves it. */
    public static volatile long nowNs = 5_000_000_000_000L;

    public static volatile boolean wifiOn = true, wifiConnected = true, wifiValidated = true, vpn = false;
    public static volatile boolean locationAllowed = true, locationOn = true;
    public static volatile int rssi = -55, frequency = 5180;
    public static volatile String bssid = "a4:2b:b0:11:22:33";
    public static volatile Network boundNetwork;
    public static final AtomicInteger wifiPolls = new AtomicInteger();

    public static volatile int compassAccuracy = 3, shortestPeriodUs = 0, valuesPerEvent = 3;
    public static volatile long sensorClockOffsetNs = 0;
    public static final Set<Integer> missingSensors = ConcurrentHashMap.newKeySet();
    public static final Set<Integer> refusingSensors = ConcurrentHashMap.newKeySet();
    public static final List<Registration> registrations = new CopyOnWriteArrayList<>();

    public static volatile Intent launchIntent;
    public static volatile String storage;
    public static volatile String[] requestedPermissions;
    public static volatile long vibratedMs;
    public static volatile boolean inBackground;
    public static final List<Intent> started = new CopyOnWriteArrayList<>();
    public static final Map<String, String> downloads = new ConcurrentHashMap<>();

    /** Methods, and intent actions, that throw. */
    public static final Set<String> failing = ConcurrentHashMap.newKeySet();

    public interface Sink {
        void send(long timestampNs, float[] values);
    }

    public record Registration(SensorEventListener listener, int type, int periodUs, Sink sink) {}

    public static void enter(String method) {
        if (failing.contains(method)) throw new SecurityException(method + " was refused");
    }

    public static void needApi(int level) {
        if (API_LEVEL < level) throw new NoSuchMethodError("added in API " + level);
    }

    public static void needPermission(String name) {
        if (!List.of(System.getProperty("permissions").split(",")).contains("android.permission." + name)) {
            throw new SecurityException(name + " is not in buildozer.spec");
        }
    }

    public static boolean mayNameAccessPoint() {
        return locationAllowed && locationOn;
    }

    /** Delivers rows of time in seconds, sensor type, x, y and z, each 4 ms after it was measured. */
    public static void play(double[] rows) throws InterruptedException {
        onJavaThread(() -> {
            for (int i = 0; i < rows.length; i += 5) {
                long measuredNs = Math.round(rows[i] * 1e9);
                nowNs = Math.max(nowNs, measuredNs + 4_000_000);
                float[] values = {(float) rows[i + 2], (float) rows[i + 3], (float) rows[i + 4]};
                for (Registration registration : registrations) {
                    if (registration.type() == rows[i + 1]) {
                        registration.sink().send(measuredNs + sensorClockOffsetNs, values);
                    }
                }
            }
        });
    }

    /** An exception that escapes ends the process, as it does on Android. */
    public static void onJavaThread(Runnable work) throws InterruptedException {
        Thread thread = new Thread(work);
        thread.setUncaughtExceptionHandler((t, error) -> {
            error.printStackTrace();
            Runtime.getRuntime().halt(70);
        });
        thread.start();
        thread.join();
    }
}
