package io.modelstore.console.internal.read;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.Database;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One condition on one column. In a link it is the parameters {@code column}, {@code is} and {@code value}. */
public record Filter(String column, Comparison comparison, String value) {

    /** How a column is compared with the value. */
    public enum Comparison {
        EQUAL("=", "%s IN (?, ?)"),
        OTHER("≠", "coalesce(%s NOT IN (?, ?), 1)"),
        CONTAINS("contains", "instr(lower(%s), lower(?))"),
        ABOVE(">", "%s > ?"),
        FROM("≥", "%s >= ?"),
        BELOW("<", "%s < ?"),
        UP_TO("≤", "%s <= ?"),
        NULL("is null", "%s IS NULL"),
        SET("is not null", "%s IS NOT NULL"),
        BYTES("= hex", "%s = unhex(?)");

        final String sign;
        final String sql;

        Comparison(String sign, String sql) {
            this.sign = sign;
            this.sql = sql;
        }
    }

    public static Filter equalTo(String column, @Nullable Object value) {
        if (value instanceof byte[] bytes) {
            return new Filter(column, Comparison.BYTES, HexFormat.of().formatHex(bytes));
        }
        if (value == null) {
            return new Filter(column, Comparison.NULL, "");
        }
        return new Filter(column, Comparison.EQUAL, value.toString());
    }

    static List<Filter> allIn(Link link) {
        List<String> columns = link.all("column");
        List<String> known = Arrays.stream(Comparison.values()).map(Enum::name).toList();
        if (link.all("is").size() != columns.size()
                || link.all("value").size() != columns.size()
                || !known.containsAll(link.all("is"))) {
            throw new Refusal(400, "A filter in this address is incomplete. Start again from the table.");
        }
        return IntStream.range(0, columns.size())
                .mapToObj(i -> new Filter(
                        columns.get(i),
                        Comparison.valueOf(link.all("is").get(i)),
                        link.all("value").get(i)))
                .filter(filter -> !filter.column.isEmpty())
                .toList();
    }

    public static Link added(Link link, List<Filter> filters) {
        Link longer = link.without("page", "cursor");
        for (Filter filter : filters) {
            longer = longer.plus("column", filter.column)
                    .plus("is", filter.comparison)
                    .plus("value", filter.value);
        }
        return longer;
    }

    boolean comparesSize() {
        return switch (comparison) {
            case ABOVE, FROM, BELOW, UP_TO -> true;
            default -> false;
        };
    }

    boolean comparesValue() {
        return comparesSize() || comparison == Comparison.EQUAL || comparison == Comparison.OTHER;
    }

    /** Compares an enum by size. It lists the constants that match, which an index can look up. */
    Query amongConstants(String term, List<String> constants) {
        int place = constants.indexOf(value);
        if (place < 0) {
            throw new Refusal(400, "'" + value + "' is no value of " + column + ". Choose one of " + constants + ".");
        }
        List<String> matches = switch (comparison) {
            case ABOVE -> constants.subList(place + 1, constants.size());
            case FROM -> constants.subList(place, constants.size());
            case BELOW -> constants.subList(0, place);
            default -> constants.subList(0, place + 1);
        };
        return Query.of(term + " IN (" + SqlText.placeholders(matches.size()) + ")", List.copyOf(matches));
    }

    /** A view's column may have no affinity, so a number is offered both as text and as a number. */
    Query condition(String term) {
        return compare(term, numberOrText());
    }

    /** For a column of text, with which even a number is compared as it was typed. */
    Query textCondition(String term) {
        return compare(term, value);
    }

    boolean isNumber() {
        return numberOrText() instanceof Number;
    }

    private Object numberOrText() {
        if (!value.matches("-?(0|[1-9]\\d{0,17})(\\.\\d+(E-?\\d+)?)?")) {
            return value;
        }
        if (value.contains(".")) {
            return Double.valueOf(value);
        }
        return Long.valueOf(value);
    }

    public Query compare(String term, Object typed) {
        if (comparison == Comparison.EQUAL && !(typed instanceof Number)) {
            // An index has the rows of one value in the order of their keys, and those of two would have to be sorted.
            return Query.of(term + " = ?", List.of(typed));
        }
        List<Object> arguments = switch (comparison) {
            case EQUAL, OTHER -> List.of(typed instanceof Number ? value : typed, typed);
            case NULL, SET -> List.of();
            case CONTAINS, BYTES -> List.of(value);
            default -> List.of(typed);
        };
        return Query.of(comparison.sql.replace("%s", term), arguments);
    }

    public static Query from(String table, List<Query> conditions) {
        return Query.of(
                "main." + Database.quoteName(table) + " WHERE "
                        + conditions.stream().map(each -> each.sql() + " AND ").collect(joining()) + "1",
                conditions.stream().flatMap(each -> each.arguments().stream()).toList());
    }

    static Query rowsOf(String table, List<Filter> filters) {
        return from(
                table,
                filters.stream()
                        .map(filter -> filter.condition(Database.quoteName(filter.column)))
                        .toList());
    }

    @Override
    public String toString() {
        return (column + " " + comparison.sign + " " + value).strip();
    }
}
