package io.modelstore.connection.internal.postgres;

import java.sql.SQLException;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Drivers and pools quote a JDBC URL when they cannot use it, and that may hold a password. */
public final class Secrets {

    private static final Pattern PARAMETER = Pattern.compile("(?i)(password=)[^&\\n]*");
    private static final Pattern USER_INFO = Pattern.compile("(//[^/:@\\s]*:)\\S*(?=@)");
    private static final int MOST_CAUSES = 20;

    private Secrets() {}

    /** The failure itself if it tells no password. Otherwise a copy that hides it, and has no cause. */
    static SQLException without(SQLException failure) {
        boolean tellsOne = Stream.<Throwable>iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(MOST_CAUSES)
                .map(cause -> String.valueOf(cause.getMessage()))
                .anyMatch(message -> !hidden(message).equals(message));
        if (!tellsOne) {
            return failure;
        }
        SQLException copy = new SQLException(hidden(String.valueOf(failure.getMessage())), failure.getSQLState());
        copy.setStackTrace(failure.getStackTrace());
        return copy;
    }

    /** The text with asterisks for each password in it. */
    public static String hidden(String message) {
        String withoutParameter = PARAMETER.matcher(message).replaceAll("$1***");
        return USER_INFO.matcher(withoutParameter).replaceAll("$1***");
    }
}
