package io.modelstore.schema.internal.postgres;

import java.util.List;
import java.util.UUID;

/** SQL that works out a value's stored form from its parts, for the places that have room for just one expression. */
final class StoredSql {

    private static final String TIME_OF_DAY = "HH24:MI:SS.US";

    private StoredSql() {}

    static String of(NativeType type, List<String> parts) {
        String value = parts.get(0);
        return switch (type) {
            case SMALLINT, INTEGER, BIGINT, DOUBLE, TEXT, BYTES -> value;
            case BOOLEAN -> "(" + value + "::integer)";
            // A direct cast would turn 0.1 into 0.10000000149.
            case REAL -> "(" + value + "::text::double precision)";
            case UUID, JSON, BIG_INTEGER -> text(value + "::text");
            case PLAIN_DECIMAL -> text(value + "::text");
            case PLAIN_TIME, PLAIN_DATE_TIME, PLAIN_INSTANT -> of(type.withCompanions(), List.of(value, "0"));
            case DECIMAL -> text(decimal(value, parts.get(1)));
            case DURATION -> text(duration(value));
            case TIME -> text("to_char(" + value + "::interval, '" + TIME_OF_DAY + "') || " + nanos(parts));
            case DATE -> text(dated(type, value, ""));
            case DATE_TIME -> text(dated(type, value, timeOfDay(value, parts)));
            case INSTANT -> text(instant(parts));
            case ZONED -> text(instant(parts) + " || '[' || coalesce(" + parts.get(2) + ", '+00:00') || ']'");
        };
    }

    private static String text(String expression) {
        return "((" + expression + ") COLLATE \"C\")";
    }

    private static String decimal(String value, String scale) {
        String digits = "trunc((trunc(" + value + ")::text || 'e' || " + scale + ")::numeric)";
        return "CASE WHEN " + scale + " < 0 AND round(" + value + ", " + scale + ") = " + value + " THEN " + digits
                + "::text || 'E+' || -" + scale + " ELSE " + value + "::text END";
    }

    /** A negative one is counted up from the least, as in the file. */
    private static String duration(String seconds) {
        return "CASE WHEN " + seconds + " < 0 THEN '-' || lpad((" + seconds + " + 9223372036854775808)::text, 29, '0')"
                + " ELSE lpad(" + seconds + "::text, 29, '0') END";
    }

    private static String nanos(List<String> parts) {
        return "lpad(" + parts.get(1) + "::text, 3, '0')";
    }

    private static String timeOfDay(String timestamp, List<String> parts) {
        return " || 'T' || to_char(" + timestamp + ", '" + TIME_OF_DAY + "') || " + nanos(parts);
    }

    private static String instant(List<String> parts) {
        String utc = "(" + parts.get(0) + " AT TIME ZONE 'UTC')";
        return dated(NativeType.INSTANT, utc, timeOfDay(utc, parts) + " || 'Z'");
    }

    private static String dated(NativeType type, String value, String rest) {
        String year = "extract(year FROM " + value + ")::bigint";
        // The server has no year 0: it counts 1 BC as -1.
        String yearText = "CASE WHEN " + year + " > 9999 THEN 'Y' || lpad(" + year + "::text, 10, '0')"
                + " WHEN " + year + " < -1 THEN '-' || (10000000001 + " + year + ")::text"
                + " ELSE lpad(greatest(" + year + ", 0)::text, 4, '0') END";
        NativeTimes.Extremes extremes = NativeTimes.extremesOf(type);
        return "CASE WHEN " + value + " = 'infinity' THEN '" + extremes.greatest() + "'"
                + " WHEN " + value + " = '-infinity' THEN '" + extremes.least() + "'"
                + " ELSE " + yearText + " || '-' || " + twoDigits("month", value) + " || '-' || "
                + twoDigits("day", value) + rest + " END";
    }

    private static String twoDigits(String field, String value) {
        return "lpad(extract(" + field + " FROM " + value + ")::integer::text, 2, '0')";
    }
}
