package android.content;

import android.net.Uri;
import android.os.Parcelable;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

public class Intent implements Parcelable {
    public static final String ACTION_SEND = "android.intent.action.SEND",
            EXTRA_INTENT = "android.intent.extra.INTENT", EXTRA_STREAM = "android.intent.extra.STREAM";
    public static final int FLAG_GRANT_READ_URI_PERMISSION = 1, FLAG_ACTIVITY_LAUNCHED_FROM_HISTORY = 0x100000;

    private final Map<String, Parcelable> fakeExtras = new HashMap<>();
    private final String fakeAction;
    private String fakeType;
    private Uri fakeData;
    private int fakeFlags;

    public Intent(String action) { fakeAction = action; }
    public String getAction() { return fakeAction; }
    public String getDataString() { return fakeData == null ? null : fakeData.toString(); }
    public int getFlags() { return fakeFlags; }
    public String getType() { return fakeType; }
    public Intent addFlags(int flags) { fakeFlags |= flags; return this; }
    public Intent setData(Uri data) { fakeData = data; return this; }
    public Intent setType(String type) { fakeType = type; return this; }

    public Intent putExtra(String name, Serializable value) { throw new AssertionError("wrong overload"); }
    public Intent putExtra(String name, Parcelable value) { fakeExtras.put(name, value); return this; }
    public Intent putExtra(String name, CharSequence value) { throw new AssertionError("wrong overload"); }

    public static Intent createChooser(Intent target, CharSequence title) {
        return new Intent("android.intent.action.CHOOSER").putExtra(EXTRA_INTENT, target);
    }
}
