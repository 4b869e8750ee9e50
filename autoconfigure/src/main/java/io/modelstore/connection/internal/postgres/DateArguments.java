package io.modelstore.connection.internal.postgres;

import io.modelstore.internal.value.BadValueException;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/**
 * A key is bound in its stored form and without a type, alone or in the text of an array. For a date whose year the
 * server {@linkplain PostgresDates spells otherwise}, that is not enough. A text id may look just the same, so in this
 * rare case the server is asked what the parameter meets.
 */
public final class DateArguments {

    private static final int LONGEST_DATE = 17;

    private DateArguments() {}

    /** Binds such arguments again. All arguments must be bound, as their types tell those of others. */
    static void respell(PreparedStatement statement, @Nullable Object[] arguments) throws SQLException {
        for (int i = 0; i < arguments.length; i++) {
            if (arguments[i] instanceof String text && mayHaveUnusualDate(text)) {
                String type = statement.getParameterMetaData().getParameterTypeName(i + 1);
                if ("date".equals(type) || "_date".equals(type)) {
                    PostgresValues.bind(statement, i + 1, respelled(text));
                }
            }
        }
    }

    private static boolean mayHaveUnusualDate(String text) {
        if (text.startsWith("{\"")) {
            boolean hasSuchStart = text.contains("\"-9") || text.contains("\"Y0") || text.contains("\"0000-");
            return hasSuchStart && PostgresDates.UNUSUAL_DATE.matcher(text).find();
        }
        return text.length() <= LONGEST_DATE
                && PostgresDates.hasUnusualYear(text)
                && PostgresDates.UNUSUAL_DATE.matcher(text).matches();
    }

    /** The text of a date, or of an array of dates, as the server reads it. */
    public static String respelled(String text) {
        try {
            return PostgresDates.UNUSUAL_DATE.matcher(text).replaceAll(date -> PostgresDates.date(date.group()));
        } catch (BadValueException e) {
            throw new InvalidDataAccessApiUsageException(
                    "An id or a parameter has a date that cannot be used: " + e.getMessage() + ".");
        }
    }
}
