package io.modelstore.console.internal.edit;

import static io.modelstore.connection.internal.text.SqlText.placeholders;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The statements that read and write single rows of one table, within one transaction. They check no value. */
final class TableRows {

    private static final Pattern CONFLICT_CLAUSE = Pattern.compile("(?i)\\bon\\s+conflict\\b");

    final String name;
    final List<ColumnInfo> columns;
    final List<String> key;

    private final Session session;
    private final String quoted;
    private final List<String> allNames;
    private final String onConflict;

    TableRows(Database database, Session session, String name) {
        Table table = database.table(name);
        this.session = session;
        this.name = name;
        this.quoted = "main." + quote(name);
        this.columns = table.columns();
        this.key = table.primaryKey();
        this.allNames = Stream.concat(columns.stream().map(ColumnInfo::name), key.stream())
                .distinct()
                .toList();
        // A table's own ON CONFLICT would drop this row or another in silence. Elsewhere, triggers keep theirs.
        this.onConflict = CONFLICT_CLAUSE.matcher(table.schema()).find() ? " OR ABORT " : " ";
    }

    ColumnInfo column(String column) {
        for (ColumnInfo each : columns) {
            if (each.name().equalsIgnoreCase(column)) {
                return each;
            }
        }
        if (isKey(column)) {
            return new ColumnInfo(key.get(0), "INTEGER", false, null, 1, false);
        }
        throw new Refusal(Refusals.BAD_INPUT, "'" + name + "' has no column '" + column + "'. Use " + allNames + ".");
    }

    boolean isKey(String column) {
        return key.stream().anyMatch(column::equalsIgnoreCase);
    }

    /** The one row with this key, whose parts may be {@link Typed}. */
    StoredRow find(Map<String, ? extends @Nullable Object> wanted) {
        Map<String, @Nullable Object> parts = StoredRow.newValues();
        parts.putAll(wanted);
        if (parts.size() != key.size() || !key.stream().allMatch(parts::containsKey)) {
            throw new Refusal(Refusals.BAD_INPUT, "A row of '" + name + "' is named by " + key + ". Give just those.");
        }
        List<String> conditions = new ArrayList<>();
        List<@Nullable Object> arguments = new ArrayList<>();
        for (String part : key) {
            Object value = parts.get(part);
            if (value instanceof Typed typed) {
                conditions.add(quote(part) + " IN (?, ?)");
                arguments.add(typed.text());
                arguments.add(column(part).affinity() == ColumnType.TEXT ? typed.text() : typed.numberOrText());
            } else {
                conditions.add(quote(part) + " IS ?");
                arguments.add(value instanceof Number ? PlainValues.stored(column(part), value) : value);
            }
        }
        List<StoredRow> found = select(String.join(" AND ", conditions), arguments, 2);
        if (found.isEmpty()) {
            throw new Refusal(Refusals.MISSING, "'" + name + "' has no such row. It may have been deleted.");
        }
        if (found.size() > 1) {
            throw new Refusal(
                    Refusals.BROKEN_CONSTRAINT, "Several rows of '" + name + "' have this key. Change them with SQL.");
        }
        return found.get(0);
    }

    /** The rows that hold these values in these columns, up to a limit. */
    List<StoredRow> where(List<String> names, List<@Nullable Object> values, int limit) {
        return select(matching(names), values, limit);
    }

    long count(List<String> names, List<@Nullable Object> values) {
        return session.number("SELECT count(*) FROM " + quoted + " WHERE " + matching(names), values.toArray());
    }

    private List<StoredRow> select(String condition, List<@Nullable Object> arguments, int limit) {
        String sql = "SELECT " + quoteAll(allNames) + " FROM " + quoted + " WHERE " + condition + " LIMIT " + limit;
        return session.list(sql, this::toRow, arguments.toArray());
    }

    private StoredRow toRow(ResultSet result) throws SQLException {
        Map<String, @Nullable Object> values = read(result, allNames);
        Map<String, @Nullable Object> keyValues = StoredRow.newValues();
        key.forEach(part -> keyValues.put(part, values.get(part)));
        return new StoredRow(keyValues, values);
    }

    private static Map<String, @Nullable Object> read(ResultSet result, List<String> names) throws SQLException {
        Map<String, @Nullable Object> values = StoredRow.newValues();
        for (int i = 0; i < names.size(); i++) {
            Object value = result.getObject(i + 1);
            values.put(names.get(i), value instanceof Integer small ? Long.valueOf(small) : value);
        }
        return values;
    }

    StoredRow insert(Map<String, @Nullable Object> values) {
        String content = " DEFAULT VALUES";
        if (!values.isEmpty()) {
            content = " (" + quoteAll(List.copyOf(values.keySet())) + ") VALUES (" + placeholders(values.size()) + ")";
        }
        return written("INSERT" + onConflict + "INTO " + quoted + content, new ArrayList<>(values.values()));
    }

    StoredRow update(StoredRow row, Map<String, @Nullable Object> changes) {
        String assignments =
                changes.keySet().stream().map(column -> quote(column) + " = ?").collect(joining(", "));
        List<@Nullable Object> arguments = new ArrayList<>(changes.values());
        arguments.addAll(row.get(key));
        return written("UPDATE" + onConflict + quoted + " SET " + assignments + " WHERE " + matching(key), arguments);
    }

    /** Reads the row anew, since RETURNING does not show what triggers have done. */
    private StoredRow written(String sql, List<@Nullable Object> arguments) {
        List<Map<String, @Nullable Object>> keys =
                session.list(sql + " RETURNING " + quoteAll(key), result -> read(result, key), arguments.toArray());
        if (keys.isEmpty()) {
            throw skippedByTrigger();
        }
        keys.get(0).forEach((part, value) -> {
            if (value == null) {
                throw Refusals.badValue(part, "is part of the key. Give it a value");
            }
        });
        return where(key, new ArrayList<>(keys.get(0).values()), 1).stream()
                .findFirst()
                .orElseThrow(this::skippedByTrigger);
    }

    void delete(StoredRow row) {
        session.update(
                "DELETE FROM " + quoted + " WHERE " + matching(key),
                row.get(key).toArray());
        if (count(key, row.get(key)) > 0) {
            throw skippedByTrigger();
        }
    }

    private Refusal skippedByTrigger() {
        return new Refusal(
                Refusals.BROKEN_CONSTRAINT, "A trigger of '" + name + "' kept the row from changing. See its schema.");
    }

    static String matching(Collection<String> names) {
        return names.stream().map(column -> quote(column) + " IS ?").collect(joining(" AND "));
    }
}
