package io.modelstore.console.internal.read;

import io.modelstore.connection.internal.sqlite.function.SortKey;
import io.modelstore.connection.internal.sqlite.function.TimeForm;
import io.modelstore.database.Database;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sqlite.usersql.FileSql;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes a column sort and compare as it does in the library's queries, going by what the file records of it. */
public final class ValueOrder {

    private static final int SAMPLE_ROWS = 200;
    private static final Pattern DECIMAL = Pattern.compile("-?\\d+(\\.\\d+)?(E[+-]?\\d+)?");

    private final Sandbox sandbox;
    private final String table;
    private final String column;
    private final boolean isText;
    private final boolean isInteger;

    /** Null unless the file records decimals or zoned times. */
    private final @Nullable SortKey key;

    private final @Nullable StoredField field;

    ValueOrder(Sandbox sandbox, String table, String column, boolean isText, boolean isInteger) {
        this.sandbox = sandbox;
        this.table = table;
        this.column = Database.quoteName(column);
        this.isText = isText;
        this.isInteger = isInteger;
        this.key = sandbox.within(Sandbox.PAGE_TIME, session -> FileSql.keyOf(session, table, column));
        this.field = sandbox.within(
                Sandbox.PAGE_TIME,
                session -> TableRecords.fieldsOf(session, table)
                        .filter(each -> each.name().equalsIgnoreCase(column))
                        .findFirst()
                        .orElse(null));
    }

    /** What to order by. */
    String sortTerm() {
        List<String> constants = constants();
        if (!constants.isEmpty()) {
            return Comparisons.placeAmong(constants, column);
        }
        return termBy(keyForSize());
    }

    /** What is the same for equal values, such as 10.0 and 10.00. */
    String groupTerm() {
        return termBy(key);
    }

    Query condition(Filter filter) {
        if (filter.comparesSize() && !constants().isEmpty()) {
            return filter.amongConstants(column, constants());
        }
        SortKey by = filter.comparesSize() ? keyForSize() : key;
        if (by == null || !filter.comparesValue()) {
            return asStored(filter);
        }
        String value = inStoredForm(by, filter.value());
        Query exact = filter.compare(termBy(by), by.ofStored(value));
        return roughly(by, filter.comparison(), value).and(exact).within("(", ")");
    }

    private Query roughly(SortKey by, Filter.Comparison comparison, String value) {
        Query upTo = RoughOrder.through(by, column, value, false);
        Query downTo = RoughOrder.through(by, column, value, true);
        return switch (comparison) {
            case ABOVE, FROM -> downTo;
            case BELOW, UP_TO -> upTo;
            case EQUAL -> upTo.and(downTo);
            default -> Query.ALWAYS;
        };
    }

    Query asStored(Filter filter) {
        // Such a column turns the text into a number itself.
        boolean takesText = isText || (isInteger && filter.comparison() == Filter.Comparison.EQUAL);
        return takesText ? filter.textCondition(column) : filter.condition(column);
    }

    /** The stored names of an enum as declared; none if the column's text has the right order. */
    List<String> constants() {
        if (field == null || field.order() == null) {
            return List.of();
        }
        return field.order();
    }

    String stored() {
        return column;
    }

    /** See {@link RoughOrder}. */
    Query roughlyThrough(@Nullable Object bound, boolean down) {
        if (bound == null && !down) {
            return Query.of(column + " IS NULL", List.of());
        }
        SortKey by = keyForSize();
        if (by == null || !(bound instanceof String text)) {
            return Query.ALWAYS;
        }
        return RoughOrder.through(by, column, text, down);
    }

    boolean isIndexed() {
        Query lookUp = Filter.from(table, List.of(hasConstant(0))).within("SELECT 1 FROM ", "");
        return sandbox.plan(lookUp).stream().anyMatch(step -> step.startsWith("SEARCH"));
    }

    Query hasConstant(int place) {
        return Query.of(column + " = ?", List.of(constants().get(place)));
    }

    /** A name that is no constant sorts as null does. It lies elsewhere in an index, but is rarely there. */
    Query hasNoConstant(boolean isIndexed) {
        String term = isIndexed && holdsOnlyConstants() ? column : sortTerm();
        return Query.of(term + " IS NULL", List.of());
    }

    /** Goes through the distinct values of an index, at one look-up each. */
    private boolean holdsOnlyConstants() {
        Object value = least(Query.ALWAYS);
        while (value != null && constants().contains(value)) {
            value = least(Query.of(column + " > ?", List.of(value)));
        }
        return value == null;
    }

    private @Nullable Object least(Query condition) {
        Query query = Filter.from(table, List.of(condition)).within("SELECT min(" + column + ") FROM ", "");
        return sandbox.rows(query, sandbox.sortTime()).get(0)[0];
    }

    private String termBy(@Nullable SortKey by) {
        return by == null ? column : by.ofExpression(column);
    }

    private static String inStoredForm(SortKey by, String typed) {
        return by == SortKey.TIME ? TimeForm.ANY.convert(typed) : typed;
    }

    /** Other programs keep exact decimals as text too, where 10.00 would come before 9.99. */
    private @Nullable SortKey keyForSize() {
        if (key == null && isText && startsWithDecimals()) {
            return SortKey.DECIMAL;
        }
        return key;
    }

    /** A sample decides, so that a column of words keeps the use of its index. */
    private boolean startsWithDecimals() {
        Query firstRows = Filter.from(table, List.of())
                .within("SELECT substr(" + column + ", 1, 100) FROM ", " LIMIT " + SAMPLE_ROWS);
        List<String> sample = sandbox.rows(firstRows, Sandbox.PAGE_TIME).stream()
                .flatMap(row -> Stream.ofNullable(row[0]))
                .map(Object::toString)
                .toList();
        return !sample.isEmpty() && sample.stream().allMatch(DECIMAL.asMatchPredicate());
    }
}
