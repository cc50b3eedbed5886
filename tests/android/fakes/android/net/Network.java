package android.net;

public class Network {
    final String fakeKind;

    Network(String kind) { fakeKind = kind; }
    public String toString() { return fakeKind; }
}
