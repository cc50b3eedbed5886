package android.hardware;

import fake.Phone;
import java.util.Arrays;

public abstract class SensorManager {
    public static final int SENSOR_DELAY_NORMAL = 3, SENSOR_STATUS_ACCURACY_LOW = 1;

    public Sensor getDefaultSensor(int type) {
        return Phone.missingSensors.contains(type) ? null : new Sensor(type);
    }

    public boolean registerListener(SensorEventListener listener, Sensor sensor, int rate) {
        int periodUs = rate == SENSOR_DELAY_NORMAL ? 200_000 : rate;
        if (rate != SENSOR_DELAY_NORMAL) Phone.enter("registerListener");
        if (sensor == null || Phone.refusingSensors.contains(sensor.getType())) return false;
        if (periodUs < Phone.shortestPeriodUs) return false;
        // As on a phone: one event is refilled, and accuracy is announced only once it differs from 0.
        SensorEvent event = new SensorEvent(Phone.valuesPerEvent);
        event.sensor = sensor;
        Phone.registrations.add(new Phone.Registration(listener, sensor.getType(), periodUs, (ns, values) -> {
            int accuracy = sensor.getType() == Sensor.TYPE_MAGNETIC_FIELD ? Phone.compassAccuracy : 0;
            if (accuracy != event.accuracy) listener.onAccuracyChanged(sensor, accuracy);
            event.accuracy = accuracy;
            event.timestamp = ns;
            System.arraycopy(values, 0, event.values, 0, event.values.length);
            listener.onSensorChanged(event);
            Arrays.fill(event.values, Float.NaN);
        }));
        return true;
    }

    public void unregisterListener(SensorEventListener listener, Sensor sensor) {
        Phone.enter("unregisterListener");
        Phone.registrations.removeIf(
                known -> known.listener() == listener && (sensor == null || known.type() == sensor.getType()));
    }

    public boolean registerListener(SensorListener listener, int sensors, int rate) {
        throw new AssertionError("wrong overload");
    }

    public void unregisterListener(SensorListener listener, int sensors) {
        throw new AssertionError("wrong overload");
    }

    protected SensorManager() {}
}
