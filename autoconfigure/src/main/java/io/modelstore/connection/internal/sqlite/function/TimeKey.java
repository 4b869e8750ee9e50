package io.modelstore.connection.internal.sqlite.function;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.time.Instant;

/** The sort key of a time in any ISO spelling: the text that an {@code Instant} is stored as. Other text stays. */
final class TimeKey {

    private static final Codec INSTANTS = requireNonNull(Scalars.of(Instant.class));

    /** A $ stands for the column. */
    private static final String SQL = sql();

    private TimeKey() {}

    static String ofText(String text) {
        try {
            return String.valueOf(INSTANTS.encode(INSTANTS.decode(text)));
        } catch (BadValueException e) {
            return text;
        }
    }

    static String ofColumn(String column) {
        return SQL.replace("$", column);
    }

    private static String sql() {
        // Our own spelling and that of SQLite's datetime() take few steps.
        String ours = "$ GLOB '????-??-??T??:??:??.????????[0-9]Z*' THEN substr($, 1, 30)";
        String sqlites = "$ GLOB '????-??-?????:??:??' THEN replace($, ' ', 'T') || '.000000000Z'";

        // Only we write years outside 0 to 9999, in UTC. In another program's table the fraction may be short.
        String wideFraction = "rtrim(substr(substr($, 1, instr($ || '[', '[') - 1), 28), 'Z')";
        String wideYear = "$ GLOB '[Y-]??????????-??-??*' THEN substr($, 1, 17) || 'T'"
                + " || substr(substr($, 19, 8) || '00:00:00', 1, 8) || " + nanosOf(wideFraction);

        String other = "$ GLOB '[0-9][0-9][0-9][0-9]-??-??*' THEN coalesce(" + movedToUtc() + ", $)";
        return "CASE WHEN typeof($) <> 'text' THEN $ WHEN " + String.join(" WHEN ", ours, sqlites, wideYear, other)
                + " ELSE $ END";
    }

    /** SQLite would round the fraction and reads few forms of offset, so it is given neither. */
    private static String movedToUtc() {
        String zone = "ltrim(substr($, 11), 'Tt 0123456789:.')";
        String clock = "replace(substr($, 11), " + zone + ", '')";
        String wholeSeconds = "substr(" + clock + ", 2, 8)";

        // As a number, +05:30 is 53000.
        String offset = "CAST(substr(replace(replace(" + zone + " || '[', '[', '000000'), ':', ''), 1, 7) AS INTEGER)";
        String shift = "(" + offset + " / 10000 * 2400 + " + offset + " / 100 * 40 - " + offset + ") || ' seconds'";

        String moved = "strftime('%Y-%m-%dT%H:%M:%S', substr($, 1, 10) || ' ' || " + wholeSeconds + ", " + shift + ")";
        // Older versions of SQLite give this one day wrongly, and all must compute the same index.
        String corrected = "replace(" + moved + ", '0300-02-29', '0300-03-01')";
        // An offset can move the first day out of year 0, and the last one past the end of SQLite's calendar.
        String fromFirstDay = "replace(" + corrected + ", '-001-', '-9999999999-')";
        String pastLastDay = "CASE WHEN $ GLOB '9999-12-31*' THEN 'Y0000010000-01-01T' || time('2000-01-01 ' || "
                + wholeSeconds + ", " + shift + ") END";
        return "coalesce(" + fromFirstDay + ", " + pastLastDay + ") || " + nanosOf("substr(" + clock + ", 11)");
    }

    private static String nanosOf(String fraction) {
        return "'.' || substr(" + fraction + " || '000000000', 1, 9) || 'Z'";
    }
}
