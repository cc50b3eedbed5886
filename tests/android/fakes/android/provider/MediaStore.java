package android.provider;

import android.net.Uri;
import fake.Phone;

public abstract class MediaStore {
    public interface MediaColumns {
        String DISPLAY_NAME = "_display_name", MIME_TYPE = "mime_type";
    }

    public abstract static class Downloads {
        public static final Uri EXTERNAL_CONTENT_URI = Uri.parse("content://media/external/downloads");

        static { Phone.needApi(29); }

        private Downloads() {}
    }

    protected MediaStore() {}
}
