package io.modelstore.connection.internal.sqlite.function;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.regex.Pattern;

/** The spellings that a query can bring a time into. A time without an offset is taken as UTC, as SQLite does. */
public enum TimeForm {
    /** To compare with an instant, a zoned time, or a time in another program's table. */
    INSTANT,
    /** To compare with a local date and time. */
    DATE_TIME,
    /** To compare with a date, which counts as its midnight. */
    DATE,
    /** To compare with a time of day, or to store as one. */
    TIME,
    /** To compare with another value in this form. What is no time stays as it is. */
    ANY,
    /** For SQLite's date functions, which cannot read a zone in brackets. */
    WITHOUT_ZONE,
    STORED_INSTANT,
    STORED_ZONED,
    STORED_DATE_TIME,
    STORED_DATE,
    /** To store in another program's table: checked, and spelled as it was written. */
    STORED_FOREIGN;

    /** Takes a value and the name of a form, and converts the value. The file never names it. */
    public static final String FUNCTION = "modelstore_time";

    private static final Pattern PREFIX = Pattern.compile("\\d{4}(-\\d\\d(-\\d\\d[T ]\\d\\d)?)?");
    private static final Pattern BOUND = Pattern.compile("0?|\\d{4}-\\d\\d-\\d\\d([T ][0-9:.]+)?|24:00(:00)?");
    private static final String START_OF_YEAR = "0000-01-01T00:00";
    private static final Codec INSTANTS = codec(Instant.class);

    public static void register(Connection connection) throws SQLException {
        org.sqlite.Function convert = new org.sqlite.Function() {
            @Override
            protected void xFunc() throws SQLException {
                String text = value_text(0);
                if (text == null) {
                    result();
                    return;
                }
                try {
                    result(valueOf(value_text(1)).convert(text));
                } catch (BadValueException e) {
                    error(e.getMessage());
                }
            }
        };
        org.sqlite.Function.create(connection, FUNCTION, convert, 2, org.sqlite.Function.FLAG_DETERMINISTIC);
    }

    /** The SQL that brings an expression into this form. */
    public String ofExpression(String expression) {
        return FUNCTION + "(" + expression + ", '" + name() + "')";
    }

    /** The time in this form. */
    public String convert(String text) {
        try {
            return respell(text);
        } catch (BadValueException e) {
            if (this == ANY) {
                return text;
            }
            boolean compared = this == INSTANT || this == DATE_TIME || this == DATE;
            if (compared && BOUND.matcher(text).matches()) {
                // A bound such as '2024-02-31' is no time, but has its place among them.
                return text.replace(' ', 'T');
            }
            throw new BadValueException("a value does not fit the time column that it meets. " + remedy(), e);
        }
    }

    private String remedy() {
        return switch (this) {
            case TIME -> "Write time(...) or '12:30:00'";
            case STORED_DATE -> "Write date(...) or '2024-03-01'";
            default -> "Write datetime(...) or '2024-03-01 12:30:00', and datetime(n, 'unixepoch') for seconds";
        };
    }

    private String respell(String text) {
        return switch (this) {
            case INSTANT -> instant(completed(text));
            case DATE_TIME -> withoutZ(instant(completed(text)));
            case DATE -> withoutZ(instant(completed(text))).replace("T00:00:00.000000000", "");
            case TIME -> stored(LocalTime.class, withMinutes(text));
            case ANY -> timeOfDayOrInstant(text);
            case WITHOUT_ZONE -> withoutZone(text);
            case STORED_INSTANT -> instant(text);
            case STORED_ZONED -> stored(ZonedDateTime.class, text);
            case STORED_DATE_TIME -> withoutZ(instant(text));
            case STORED_DATE -> stored(LocalDate.class, withoutZ(instant(text)));
            case STORED_FOREIGN -> {
                INSTANTS.decode(text);
                yield text;
            }
        };
    }

    /** A year, a month or an hour stands for its start. */
    private static String completed(String text) {
        if (!PREFIX.matcher(text).matches()) {
            return text;
        }
        return text + START_OF_YEAR.substring(text.length());
    }

    private static String withMinutes(String time) {
        boolean hourAlone = time.length() == 2;
        return hourAlone ? time + ":00" : time;
    }

    private static String timeOfDayOrInstant(String text) {
        boolean startsWithHour = text.indexOf(':') == 2;
        if (startsWithHour) {
            return stored(LocalTime.class, text);
        }
        return instant(completed(text));
    }

    static String withoutZone(String text) {
        int bracket = text.indexOf('[');
        return bracket < 0 ? text : text.substring(0, bracket);
    }

    private static String instant(String text) {
        return String.valueOf(INSTANTS.encode(INSTANTS.decode(text)));
    }

    private static String withoutZ(String instant) {
        return instant.substring(0, instant.length() - 1);
    }

    private static String stored(Class<?> type, String text) {
        return String.valueOf(codec(type).encode(codec(type).decode(text)));
    }

    private static Codec codec(Class<?> type) {
        return requireNonNull(Scalars.of(type));
    }
}
