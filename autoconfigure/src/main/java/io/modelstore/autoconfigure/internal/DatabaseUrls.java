package io.modelstore.autoconfigure.internal;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Tells what {@code modelstore.url} names. */
public final class DatabaseUrls {

    public static final String POSTGRES = "jdbc:postgresql:";

    private DatabaseUrls() {}

    /** Empty for a value that is no database's address, which an application may have under this name for itself. */
    public static String of(@Nullable String value) {
        String url = value == null ? "" : value.strip();
        String lowerCase = url.toLowerCase(Locale.ROOT);
        return lowerCase.startsWith("jdbc:") || lowerCase.startsWith("postgres") ? url : "";
    }
}
