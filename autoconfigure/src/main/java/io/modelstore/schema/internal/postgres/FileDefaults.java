package io.modelstore.schema.internal.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.modelstore.schema.internal.StoredField;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A property's default that a file has and the server's type cannot hold, such as the NUL of a {@code char}. It waits for
 * the way back in the column's comment, as {@link FileNotes} do.
 */
public final class FileDefaults {

    private static final String BEFORE_KIND = "Default of this ";
    private static final String AFTER_KIND = " in SQLite, in hexadecimal: ";
    private static final Pattern HEX = Pattern.compile("(?:[0-9a-f]{2})*+");

    private FileDefaults() {}

    /** The comment for a default in stored form. */
    public static String note(StoredField field, String value) {
        return start(field) + HexFormat.of().formatHex(value.getBytes(UTF_8));
    }

    /** Empty if there is no such note, or the property has changed its type since. */
    public static Optional<String> in(@Nullable String comment, StoredField field) {
        if (comment == null || !comment.startsWith(start(field))) {
            return Optional.empty();
        }
        return Optional.of(comment.substring(start(field).length()))
                .filter(HEX.asMatchPredicate())
                .map(hex -> new String(HexFormat.of().parseHex(hex), UTF_8));
    }

    /** Whether the comment is such a note, for any property. */
    public static boolean isNote(@Nullable String comment) {
        return comment != null && comment.startsWith(BEFORE_KIND) && comment.contains(AFTER_KIND);
    }

    private static String start(StoredField field) {
        return BEFORE_KIND + field.shape().path("kind").asString("value") + AFTER_KIND;
    }
}
