package io.modelstore.connection.internal.sqlite.backup;

import io.modelstore.DatabaseFileException;
import io.modelstore.connection.internal.Session;
import java.nio.file.Path;

/** A snapshot that holds only some rows of its database has a table that says so, which every copy of it keeps. */
public final class PartialSnapshots {

    public static final String TABLE = "_modelstore_partial";

    private PartialSnapshots() {}

    public static boolean isPartial(Session file) {
        return file.hasTable(TABLE);
    }

    /** To be called before a file's content takes the place of a store's. */
    public static void requireWhole(Session file, Path source) {
        if (isPartial(file)) {
            throw new DatabaseFileException(
                    source + " is a partial snapshot: it holds only the rows that one failing call used, so loading it"
                            + " would delete all others.",
                    "Open it, and save the models that you need from it. Nothing was loaded.",
                    null);
        }
    }
}
