package android.content;

import java.util.HashMap;
import java.util.Map;

public final class ContentValues {
    final Map<String, String> fakeValues = new HashMap<>();

    public ContentValues() {}
    public void put(String key, Integer value) { throw new AssertionError("wrong overload"); }
    public void put(String key, String value) { fakeValues.put(key, value); }
    public void put(String key, byte[] value) { throw new AssertionError("wrong overload"); }
}
