package android.os;

import fake.Phone;

public abstract class SystemClock {
    public static long elapsedRealtimeNanos() { return Phone.nowNs; }

    protected SystemClock() {}
}
