package org.kivy.android;

import android.app.Activity;
import android.content.Intent;
import fake.Phone;
import java.util.ArrayList;
import java.util.List;

public class PythonActivity extends Activity {
    public static PythonActivity mActivity = new PythonActivity();

    public interface NewIntentListener {
        void onNewIntent(Intent intent);
    }

    public interface PermissionsCallback {
        void onRequestPermissionsResult(int requestCode, String[] permissions, int[] grantResults);
    }

    private final List<NewIntentListener> listeners = new ArrayList<>();
    private PermissionsCallback callback;
    private int requestCode;

    public void registerNewIntentListener(NewIntentListener listener) {
        listeners.add(listener);
    }

    public void addPermissionsCallback(PermissionsCallback callback) {
        this.callback = callback;
    }

    public void requestPermissionsWithRequestCode(String[] permissions, int requestCode) {
        Phone.enter("requestPermissions");
        for (String name : permissions) Phone.needPermission(name.replace("android.permission.", ""));
        Phone.requestedPermissions = permissions;
        this.requestCode = requestCode;
    }

    void fakeNewIntent(Intent intent) throws InterruptedException {
        Phone.onJavaThread(() -> listeners.forEach(listener -> listener.onNewIntent(intent)));
    }

    void fakeAnswer(int[] results) throws InterruptedException {
        Phone.locationAllowed = results.length > 0 && results[0] == 0;
        String[] asked = results.length > 0 ? Phone.requestedPermissions : new String[0];
        Phone.onJavaThread(() -> callback.onRequestPermissionsResult(requestCode, asked, results));
    }
}
