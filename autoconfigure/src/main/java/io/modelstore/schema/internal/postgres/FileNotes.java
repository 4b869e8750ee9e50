package io.modelstore.schema.internal.postgres;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What a file called a table or column, and which type it declared, where the server's catalog cannot tell. It is kept
 * as the object's comment, such as {@code In SQLite: NVARCHAR(70)}, which follows renames and goes with the object.
 */
public final class FileNotes {

    private static final String PREFIX = "In SQLite: ";

    /** A type goes back into DDL as it is, so it may be no more than words and a size. */
    private static final Pattern NOTE = Pattern.compile(
            PREFIX + "(?<type>[A-Za-z0-9_ ]*(?:\\([0-9, +-]*\\))?)(?:; named (?<name>.*))?", Pattern.DOTALL);

    private FileNotes() {}

    /** Whether a copy of a file made the table. Its names then come from an engine that ignores their case. */
    static boolean isFromFile(Session session, CatalogTable table) {
        return parse(commentOn(session, table)).isPresent();
    }

    public static @Nullable String commentOn(Session session, CatalogTable table) {
        return session.text("SELECT obj_description(?::bigint::oid, 'pg_class')", table.oid());
    }

    /** The type of a table is {@code TABLE}. */
    public static String of(String name, String type) {
        return PREFIX + type + (isShortened(name) ? "; named " + name : "");
    }

    public static boolean isShortened(String name) {
        return !PostgresNames.physical(name).equals(name);
    }

    public static Optional<String> typeIn(@Nullable String comment) {
        return parse(comment).map(note -> note.group("type"));
    }

    /** The full name of an object, unless it has been renamed since. */
    public static String nameIn(@Nullable String comment, String serversName) {
        return parse(comment)
                .map(note -> note.group("name"))
                .filter(name -> PostgresNames.physical(name).equals(serversName))
                .orElse(serversName);
    }

    private static Optional<Matcher> parse(@Nullable String comment) {
        return Optional.ofNullable(comment).map(NOTE::matcher).filter(Matcher::matches);
    }
}
