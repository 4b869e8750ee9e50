package io.modelstore.console.internal.alter;

import static io.modelstore.database.Database.quoteName;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.console.internal.read.Cell;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** What a preview has found. It counts in every row of the table, which its SQL calls {@code t}. */
final class Findings {

    private static final int EXAMPLES = 5;
    private static final int ROWS_FOR_EXAMPLES = 1000;

    /** A sentence, with some of the values or the SQL that it speaks of. */
    record Finding(String text, List<String> examples) {}

    /** What would make the change fail. */
    final List<Finding> obstacles = new ArrayList<>();
    /** What would be lost or altered. */
    final List<Finding> losses = new ArrayList<>();
    /** What else is worth knowing. */
    final List<Finding> notes = new ArrayList<>();

    final Session session;
    private final String from;

    Findings(Session session, String table) {
        this.session = session;
        this.from = " FROM " + quoteName(table) + " AS t";
    }

    static String value(String column) {
        return "t." + quoteName(column);
    }

    /** SQL that shows a value briefly, with quotes around text. */
    static String shown(String value) {
        return "CASE typeof(" + value + ") WHEN 'blob' THEN length(" + value + ") || ' bytes'"
                + " WHEN 'text' THEN '''' || substr(" + value + ", 1, 60) || iif(length(" + value + ") > 60, '…', '''')"
                + " ELSE ifnull(CAST(" + value + " AS TEXT), 'null') END";
    }

    static String shown(List<String> values) {
        return values.stream().map(Findings::shown).collect(joining(" || ', ' || "));
    }

    void obstacle(String text) {
        obstacles.add(new Finding(text, List.of()));
    }

    void loss(String text, String... examples) {
        losses.add(new Finding(text, List.of(examples)));
    }

    void note(String text) {
        notes.add(new Finding(text, List.of()));
    }

    /** The number of rows that meet a condition, after a text that says what they are. Nothing if there are none. */
    Optional<Finding> count(String text, String condition, String example) {
        return countRows(text, "SELECT " + example + " AS example" + from + " WHERE " + condition);
    }

    /** The number of different values, or combinations, among the rows that have any. */
    Optional<Finding> countDistinct(String text, List<String> values) {
        String anyValue = values.stream().map(value -> value + " NOT NULL").collect(joining(" OR "));
        String groups = values.stream().map(value -> value + " COLLATE BINARY").collect(joining(", "));
        return countRows(
                text, "SELECT " + shown(values) + " AS example" + from + " WHERE " + anyValue + " GROUP BY " + groups);
    }

    /** As for a unique index, a row with a null equals no other. */
    void requireUnique(List<String> columns, List<String> values) {
        String noNull = values.stream().map(value -> value + " NOT NULL").collect(joining(" AND "));
        countRows(
                        "Values of " + String.join(", ", columns) + " that more than one row has",
                        "SELECT " + shown(values) + " AS example" + from + " WHERE " + noNull + " GROUP BY "
                                + String.join(", ", values) + " HAVING count(*) > 1")
                .ifPresent(obstacles::add);
    }

    private Optional<Finding> countRows(String text, String select) {
        long count = session.number("SELECT count(1) FROM (" + select + ")");
        if (count == 0) {
            return Optional.empty();
        }
        List<String> examples = session.list(
                "SELECT DISTINCT example FROM (" + select + " LIMIT " + ROWS_FOR_EXAMPLES + ") LIMIT " + EXAMPLES,
                row -> row.getString(1));
        return Optional.of(new Finding(text + ": " + Cell.grouped(count) + ". For example:", examples));
    }
}
