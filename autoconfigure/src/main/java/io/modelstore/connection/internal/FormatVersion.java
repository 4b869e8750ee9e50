package io.modelstore.connection.internal;

import io.modelstore.DatabaseFileException;

/** The version of the file format, kept in {@code _modelstore_meta}. */
public final class FormatVersion {

    private static final int VERSION = 1;

    private FormatVersion() {}

    /** Records the version in a file that is about to get its first model table. */
    public static void stamp(Session session) {
        session.execute("CREATE TABLE IF NOT EXISTS _modelstore_meta (key TEXT NOT NULL PRIMARY KEY, value TEXT)");
        session.update(
                "INSERT INTO _modelstore_meta VALUES ('format', ?) ON CONFLICT DO NOTHING", String.valueOf(VERSION));
        session.update("INSERT INTO _modelstore_meta VALUES ('ids', 'values') ON CONFLICT DO NOTHING");
    }

    /** Whether all of the file's model tables were recorded by the first release, which kept id types as objects. */
    public static boolean predatesIdTypes(Session session) {
        return session.hasTable("_modelstore_meta")
                && session.number("SELECT count(*) FROM _modelstore_meta WHERE key = 'ids'") == 0;
    }

    /** Reads the file, and refuses it if it is no database or comes from a newer ModelStore. */
    public static void check(Session session, String database) {
        if (!session.hasTable("_modelstore_meta")) {
            return;
        }
        long version = session.number("SELECT value FROM _modelstore_meta WHERE key = 'format'");
        if (version > VERSION) {
            throw new DatabaseFileException(
                    database + " has file format " + version + ", and this ModelStore reads up to format " + VERSION
                            + ".",
                    "Upgrade ModelStore. The file was not changed.",
                    null);
        }
    }
}
