package android.app;

import android.content.Context;
import android.content.Intent;
import fake.Phone;

public class Activity extends Context {
    public Intent getIntent() {
        Phone.enter("getIntent");
        return Phone.launchIntent;
    }

    public boolean moveTaskToBack(boolean nonRoot) {
        Phone.enter("moveTaskToBack");
        return Phone.inBackground = true;
    }
}
