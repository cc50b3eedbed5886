package android.hardware;

public final class Sensor {
    public static final int TYPE_ACCELEROMETER = 1, TYPE_MAGNETIC_FIELD = 2, TYPE_GYROSCOPE = 4,
            TYPE_MAGNETIC_FIELD_UNCALIBRATED = 14, TYPE_GYROSCOPE_UNCALIBRATED = 16;

    private final int fakeType;

    Sensor(int type) { fakeType = type; }
    public int getType() { return fakeType; }
}
