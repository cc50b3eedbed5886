package android.app;

import android.net.Uri;
import fake.Phone;
import java.io.File;

public abstract class DownloadManager {
    public long addCompletedDownload(
            String title, String description, boolean scannable, String type, String path, long length,
            boolean notify) {
        Phone.enter("addCompletedDownload");
        Phone.needPermission("INTERNET");
        if (!path.startsWith(Phone.storage)) throw new SecurityException("Unsupported path " + path);
        if (new File(path).length() != length) throw new IllegalArgumentException("wrong length");
        Phone.downloads.put(getUriForDownloadedFile(7).toString(), path);
        return 7;
    }

    public Uri getUriForDownloadedFile(long id) {
        return Uri.parse("content://downloads/all_downloads/" + id);
    }

    protected DownloadManager() {}
}
