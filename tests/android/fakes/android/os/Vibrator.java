package android.os;

import fake.Phone;

public abstract class Vibrator {
    public void vibrate(VibrationEffect effect) { vibrate(effect.fakeMs); }

    public void vibrate(long ms) {
        Phone.enter("vibrate");
        Phone.needPermission("VIBRATE");
        Phone.vibratedMs += ms;
    }

    protected Vibrator() {}
}
