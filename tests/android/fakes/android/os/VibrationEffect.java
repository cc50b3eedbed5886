package android.os;

import fake.Phone;

public class VibrationEffect {
    public static final int DEFAULT_AMPLITUDE = -1;

    final long fakeMs;

    private VibrationEffect(long ms) { fakeMs = ms; }

    public static VibrationEffect createOneShot(long ms, int amplitude) {
        Phone.needApi(26);
        return new VibrationEffect(ms);
    }
}
