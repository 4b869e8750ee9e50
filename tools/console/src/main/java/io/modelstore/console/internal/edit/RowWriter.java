package io.modelstore.console.internal.edit;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.read.Filter;
import io.modelstore.console.internal.read.ModelTables;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.Database;
import io.modelstore.transfer.internal.text.NumberText;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/**
 * Adds, changes and deletes the rows of one table. Each call is all or nothing, and joins the thread's transaction if
 * there is one. On a model's table it takes only what the application can read, and raises the version.
 *
 * <p>A value is null, a Boolean, a Number, a String, a byte[], a Map or List that stands for JSON, or {@link Typed}
 * text. Columns are named in any case. A {@link Refusal} tells its reason by one of the statuses in {@link Refusals}.
 */
public final class RowWriter {

    private final Database database;
    private final Connections connections;
    private final String table;

    public RowWriter(Database database, String table) {
        this.database = database;
        this.connections = database.unwrap(Connections.class);
        this.table = table;
    }

    /** The key that the filters in a row's address spell. */
    public static Map<String, @Nullable Object> keyOf(List<Filter> filters) {
        Map<String, @Nullable Object> key = StoredRow.newValues();
        for (Filter filter : filters) {
            Refusal noKey = new Refusal(Refusals.BAD_INPUT, "This address names no single row. Give the row's key.");
            if (key.containsKey(filter.column())) {
                throw noKey;
            }
            try {
                switch (filter.comparison()) {
                    case EQUAL -> key.put(filter.column(), new Typed(filter.value()));
                    case BYTES -> key.put(filter.column(), HexFormat.of().parseHex(filter.value()));
                    case NULL -> key.put(filter.column(), null);
                    default -> throw noKey;
                }
            } catch (IllegalArgumentException notHex) {
                throw noKey;
            }
        }
        return key;
    }

    /** Why no row of the table can be written, if that is so. */
    public Optional<Refusal> obstacle() {
        return connections.read(this::obstacle);
    }

    private Optional<Refusal> obstacle(Session session) {
        String type = session.text(
                "SELECT type FROM pragma_table_list WHERE schema = 'main' AND name = ? COLLATE NOCASE", table);
        if (type == null) {
            return Optional.of(new Refusal(Refusals.MISSING, "There is no table '" + table + "'. Check the name."));
        }
        if (connections.isReadOnly()) {
            return notWritable("is in a database that is open read-only. Open it for writing");
        }
        if (type.equals("view")) {
            return notWritable("is a view. Change the tables that it reads");
        }
        if (ModelTables.isInternal(table) || table.regionMatches(true, 0, "sqlite_", 0, 7)) {
            return notWritable("is kept by the store itself. Change the tables that it describes");
        }
        if (ModelTables.of(session)
                .links(table)
                .filter(links -> links.field().retired())
                .isPresent()) {
            return notWritable("holds a collection that its class no longer has. Change it with SQL");
        }
        if (!type.equals("table")) {
            return notWritable("is a virtual table or part of one, such as a search index. Change it with SQL");
        }
        return Optional.empty();
    }

    private Optional<Refusal> notWritable(String reason) {
        return Optional.of(new Refusal(Refusals.NOT_WRITABLE, "'" + table + "' " + reason + "."));
    }

    /** Like {@link #find}, but also in a table that takes no writes. */
    public StoredRow read(Map<String, ? extends @Nullable Object> key) {
        return connections.read(session -> new TableRows(database, session, table).find(key));
    }

    /** The row with this key, which has a value for each column of the primary key, or else for {@code rowid}. */
    public StoredRow find(Map<String, ? extends @Nullable Object> key) {
        return connections.read(session -> rulesIn(session).rows.find(key));
    }

    /** Adds rows, and returns them as they are stored. A column that a row leaves out gets its default. */
    public List<StoredRow> insert(List<? extends Map<String, ? extends @Nullable Object>> rows) {
        List<StoredRow> stored = new ArrayList<>();
        insert(rows, rows.size() > 1, stored::add);
        return stored;
    }

    /** Like {@link #insert(List)}, for more rows than memory may hold. It returns their number. */
    public long insertAll(Iterable<? extends Map<String, ? extends @Nullable Object>> rows) {
        return insert(rows, true, row -> {});
    }

    private long insert(
            Iterable<? extends Map<String, ? extends @Nullable Object>> rows,
            boolean numbered,
            Consumer<StoredRow> taker) {
        return write(rules -> {
            long count = 0;
            for (Map<String, ? extends @Nullable Object> row : rows) {
                count++;
                try {
                    taker.accept(rules.insert(storedForms(rules, row, Map.of())));
                } catch (Refusal e) {
                    throw numbered ? new Refusal(e.status, "Row " + count + ": " + e.getMessage()) : e;
                } catch (DataIntegrityViolationException e) {
                    throw numbered
                            ? new Refusal(Refusals.BROKEN_CONSTRAINT, "Row " + count + ": " + e.getMessage())
                            : e;
                }
            }
            return count;
        });
    }

    /**
     * Sets some columns of one row, and returns the row as it is then stored. If nothing differs, nothing is written.
     *
     * @param fingerprint the {@link StoredRow#fingerprint} that the row must still have, or null for any
     */
    public StoredRow update(
            Map<String, ? extends @Nullable Object> key,
            Map<String, ? extends @Nullable Object> values,
            @Nullable String fingerprint) {
        return write(rules -> {
            StoredRow row = current(rules, key, fingerprint);
            Map<String, @Nullable Object> changes = storedForms(rules, values, row.values());
            changes.entrySet().removeIf(change -> Objects.deepEquals(change.getValue(), row.get(change.getKey())));
            return changes.isEmpty() ? row : rules.update(row, changes);
        });
    }

    /** Deletes one row, with what cascades from it and what its model owns. The fingerprint is as for an update. */
    public void delete(Map<String, ? extends @Nullable Object> key, @Nullable String fingerprint) {
        write(rules -> {
            rules.delete(current(rules, key, fingerprint));
            return true;
        });
    }

    private static StoredRow current(
            Rules rules, Map<String, ? extends @Nullable Object> key, @Nullable String fingerprint) {
        StoredRow row = rules.rows.find(key);
        if (fingerprint != null && !fingerprint.equals(row.fingerprint())) {
            throw Refusals.stale();
        }
        return row;
    }

    /** Leaves out what is given just as it is stored, so that a row which was read can be sent back whole. */
    private static Map<String, @Nullable Object> storedForms(
            Rules rules, Map<String, ? extends @Nullable Object> given, Map<String, @Nullable Object> before) {
        Map<String, @Nullable Object> values = StoredRow.newValues();
        given.forEach((name, value) -> {
            ColumnInfo column = rules.rows.column(name);
            if (before.containsKey(name) && isSame(value, before.get(name))) {
                return;
            }
            if (column.generated()) {
                throw Refusals.badValue(column.name(), "is computed from other columns. Leave it out");
            }
            if (values.containsKey(name)) {
                throw Refusals.badValue(column.name(), "is given twice. Give it once");
            }
            values.put(column.name(), rules.stored(column, value));
        });
        return values;
    }

    private static boolean isSame(@Nullable Object given, @Nullable Object stored) {
        if (given instanceof BigDecimal exact && stored instanceof Double real) {
            return real.equals(exact.doubleValue()) && (real.isInfinite() || NumberText.fitsDouble(exact.toString()));
        }
        if (given instanceof Number && stored instanceof Number) {
            return given.toString().equals(stored.toString());
        }
        return Objects.deepEquals(given, stored);
    }

    private <R> R write(Function<Rules, R> work) {
        if (connections.isReadOnly()) {
            throw obstacle().orElseThrow();
        }
        try {
            return connections.write(session -> work.apply(rulesIn(session)));
        } catch (DataIntegrityViolationException e) {
            throw new Refusal(Refusals.BROKEN_CONSTRAINT, String.valueOf(e.getMessage()));
        }
    }

    private Rules rulesIn(Session session) {
        Optional<Refusal> obstacle = obstacle(session);
        if (obstacle.isPresent()) {
            throw obstacle.get();
        }
        return new Catalog(database, session).rules(table);
    }
}
