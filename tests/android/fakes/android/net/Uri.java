package android.net;

import android.os.Parcelable;

public class Uri implements Parcelable {
    private final String fakeText;

    private Uri(String text) { fakeText = text; }
    public static Uri parse(String text) { return new Uri(text); }
    public String toString() { return fakeText; }
}
