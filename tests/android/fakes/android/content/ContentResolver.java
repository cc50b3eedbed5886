package android.content;

import android.net.Uri;
import fake.Phone;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.FileOutputStream;
import java.io.OutputStream;

public abstract class ContentResolver {
    public Uri insert(Uri table, ContentValues values) {
        Phone.enter("insert");
        if (Phone.storage == null) return null;
        String uri = table + "/1";
        Phone.downloads.put(uri, new File(Phone.storage, values.fakeValues.get("_display_name")).getPath());
        return Uri.parse(uri);
    }

    public OutputStream openOutputStream(Uri uri) throws FileNotFoundException {
        Phone.enter("openOutputStream");
        return new FileOutputStream(Phone.downloads.get(uri.toString()));
    }

    public int delete(Uri uri, String where, String[] arguments) {
        return new File(Phone.downloads.remove(uri.toString())).delete() ? 1 : 0;
    }

    protected ContentResolver() {}
}
