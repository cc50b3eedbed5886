package android.os;

import fake.Phone;

public class Build {
    public static final String MODEL = "Pixel 7";

    public static class VERSION {
        public static final int SDK_INT = Phone.API_LEVEL;

        private VERSION() {}
    }

    private Build() {}
}
