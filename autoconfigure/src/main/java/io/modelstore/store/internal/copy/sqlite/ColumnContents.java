package io.modelstore.store.internal.copy.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.database.internal.catalog.ColumnMetadata;
import io.modelstore.store.internal.copy.TableLayout.Content;
import io.modelstore.store.internal.copy.TableLayout.Digits;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;

/** Finds out what a column holds. SQLite takes any value in any column, so its declared type is only a hint. */
final class ColumnContents {

    private final Session session;
    private final String from;
    private final ColumnMetadata column;
    private final String value;

    private ColumnContents(Session session, String table, ColumnMetadata column) {
        this.session = session;
        this.from = " FROM " + quote(table) + " AS t";
        this.column = column;
        this.value = "t." + quote(column.name());
    }

    /** For a column that ModelStore made. */
    static Content declared(ColumnMetadata column) {
        return switch (column.affinity()) {
            case INTEGER -> Content.INTEGER;
            case REAL -> Content.REAL;
            case BLOB -> Content.BYTES;
            case TEXT, ANY -> Content.TEXT;
        };
    }

    /** Where the values are of several kinds, the most frequent decides, and the copy refuses the others. */
    static Content found(Session session, String table, ColumnMetadata column) {
        return new ColumnContents(session, table, column).find();
    }

    private Content find() {
        Map<String, Long> counts = new TreeMap<>();
        session.forEachRow(
                "SELECT count(*) FILTER (WHERE typeof(" + value
                        + ") IN ('integer', 'real')), count(*) FILTER (WHERE typeof(" + value
                        + ") = 'text'), count(*) FILTER (WHERE typeof(" + value + ") = 'blob')" + from,
                Session.NO_ARGUMENTS,
                row -> counts.putAll(Map.of("number", row.getLong(1), "text", row.getLong(2), "blob", row.getLong(3))));
        String mostFrequent = counts.entrySet().stream()
                .filter(count -> count.getValue() > 0)
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElseGet(this::expected);
        return switch (mostFrequent) {
            case "number" -> numbers();
            case "text" -> texts();
            default -> Content.BYTES;
        };
    }

    /** For a column without values. */
    private String expected() {
        return switch (column.affinity()) {
            case INTEGER -> "number";
            case REAL -> isDeclared("REAL|FLOA|DOUB|NUM|DEC|BOOL|MONEY") ? "number" : "text";
            case BLOB -> "blob";
            case TEXT, ANY -> "text";
        };
    }

    private Content numbers() {
        if (isDeclared("BOOL") && all(value + " IN (0, 1)")) {
            return Content.BOOLEAN;
        }
        if (isDeclared("REAL|FLOA|DOUB") && !isDeclared("INT")) {
            return Content.REAL;
        }
        if (!isDeclared("NUM|DEC|MONEY") && all("typeof(" + value + ") <> 'real'")) {
            return Content.INTEGER;
        }
        return Digits.of(column.type()).filter(this::allFit).isPresent() ? Content.FIXED_POINT : Content.DECIMAL;
    }

    private boolean allFit(Digits digits) {
        String limit = "1e" + (digits.precision() - digits.scale());
        return all("round(" + value + ", " + digits.scale() + ") = " + value + " AND " + value + " > -" + limit
                + " AND " + value + " < " + limit);
    }

    /** Only text that PostgreSQL spells the same becomes a time, so that it comes back as it was. */
    private Content texts() {
        String isFromYearOne = value + " >= '0001-' AND ";
        // The modifier makes SQLite work the day out, so that 30 February does not pass.
        if (isDeclared("^DATE$") && all(isFromYearOne + "date(" + value + ", '+0 days') IS " + value)) {
            return Content.DATE;
        }
        String seconds = "datetime(substr(" + value + ", 1, 19), '+0 days') IS substr(" + value + ", 1, 19)";
        String fraction = "(length(" + value + ") = 19 OR length(" + value + ") <= 26 AND substr(" + value
                + ", 20) GLOB '.*[1-9]' AND substr(" + value + ", 21) NOT GLOB '*[^0-9]*')";
        if (isDeclared("DATETIME|TIMESTAMP") && all(isFromYearOne + seconds + " AND " + fraction)) {
            return Content.TIMESTAMP;
        }
        return Content.TEXT;
    }

    private boolean isDeclared(String pattern) {
        return column.type().toUpperCase(Locale.ROOT).matches("(?s).*(" + pattern + ").*");
    }

    private boolean all(String condition) {
        return session.number("SELECT 1" + from + " WHERE " + value + " NOT NULL AND NOT (" + condition + ") LIMIT 1")
                == 0;
    }
}
