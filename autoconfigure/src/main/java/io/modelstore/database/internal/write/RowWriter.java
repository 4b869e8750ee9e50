package io.modelstore.database.internal.write;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.ddl.ColumnSpec;
import io.modelstore.database.internal.ddl.ExistsPolicy;
import io.modelstore.database.internal.ddl.TableSpec;
import io.modelstore.database.internal.ddl.Tables;
import io.modelstore.database.internal.ddl.TransformSpec;
import io.modelstore.database.internal.ddl.Transformer;
import io.modelstore.database.internal.sql.Sql;
import io.modelstore.database.internal.write.RowPreparer.Prepared;
import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.RowSize;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Inserts, upserts and updates rows inside a write transaction, after making the table fit them. */
public final class RowWriter {

    private static final int BATCH_ROWS = 64;
    private static final long BATCH_SIZE = 1 << 20;

    private final Session session;
    private final Catalog catalog;
    private final String table;
    private final WriteSpec options;
    private final RowPreparer preparer;
    private final Map<List<String>, RowSql> statements = new HashMap<>();

    private @Nullable DescribedRows described;
    private @Nullable ImportedRows imported;
    private boolean upserting;

    public RowWriter(Session session, String table, WriteSpec options) {
        this.session = session;
        this.catalog = new Catalog(session);
        this.table = table;
        this.options = options;
        this.preparer = new RowPreparer(session, table, options);
    }

    /** Takes note of what the rows can tell about themselves. */
    private Iterator<Prepared> prepared(Iterable<? extends Map<String, ?>> rows) {
        if (rows instanceof ImportedRows ofFile) {
            imported = ofFile;
        }
        if (rows instanceof DescribedRows known) {
            described = known;
            return preparer.prepareAll(known);
        }
        return preparer.prepareAll(rows.iterator());
    }

    public static @Nullable Object asKey(@Nullable Object[] parts) {
        return parts.length == 1 ? parts[0] : Arrays.asList(parts);
    }

    /** Returns the row's key, or null if it was ignored. */
    public @Nullable Object insert(Map<String, ?> row) {
        return fitTableAndWrite(prepared(List.of(row)), rows -> Optional.ofNullable(insertReturningKey(rows.next())))
                .orElse(null);
    }

    public Object upsert(Map<String, ?> row) {
        return fitTableAndWrite(prepared(List.of(row)), rows -> upsertOne(rows.next()));
    }

    public long insertAll(Iterable<? extends Map<String, ?>> source) {
        return fitTableAndWrite(prepared(source), rows -> {
            long written = 0;
            long size = 0;
            List<@Nullable Object[]> batch = new ArrayList<>();
            List<String> columns = List.of();
            while (rows.hasNext()) {
                Prepared row = rows.next();
                if (batch.size() == BATCH_ROWS || !row.columns().equals(columns)) {
                    written += flush(columns, batch);
                    columns = row.columns();
                    size = 0;
                }
                batch.add(row.values());
                size += RowSize.of(row.values());
                if (size > BATCH_SIZE || (described != null && described.oneAtATime())) {
                    written += flush(columns, batch);
                    size = 0;
                }
            }
            return written + flush(columns, batch);
        });
    }

    public long upsertAll(Iterable<? extends Map<String, ?>> source) {
        upserting = true;
        return fitTableAndWrite(prepared(source), rows -> {
            long count = 0;
            for (; rows.hasNext(); count++) {
                upsertOne(rows.next());
            }
            return count;
        });
    }

    /** Sets columns of the rows that match, and returns their number. */
    public long update(Sql condition, Map<String, ?> changes) {
        Prepared row = preparer.prepare(changes);
        if (options.alter()) {
            TypeSuggester types = new TypeSuggester();
            see(row, types);
            fitTable(types.types());
        }
        return update(row, condition);
    }

    private long update(Prepared row, Sql condition) {
        if (row.columns().isEmpty()) {
            return session.number(
                    "SELECT count(*) FROM " + quote(table) + " WHERE " + condition.text(), condition.values());
        }
        Sql update = new Sql(sqlFor(row.columns()).update, Arrays.asList(row.values())).then(condition);
        return session.update(update.text(), update.values());
    }

    /** Creates or alters the table to fit the rows, where that is called for, and then writes them. */
    private <R> R fitTableAndWrite(Iterator<Prepared> rows, Function<Iterator<Prepared>, R> write) {
        if (session.hasTable(table) && !options.alter()) {
            return writing(rows, write);
        }
        if (described != null
                && options.conversions().isEmpty()
                && !described.types().isEmpty()) {
            Map<String, Affinity> types = new LinkedHashMap<>();
            if (options.hashId() != null) {
                types.put(options.hashId(), Affinity.TEXT);
            }
            types.putAll(described.types());
            fitTable(types);
            return writing(rows, write);
        }
        return writeThroughSpool(rows, write);
    }

    /** A column's type must fit every row, not only the first, so rows wait in a spool until all have been seen. */
    private <R> R writeThroughSpool(Iterator<Prepared> rows, Function<Iterator<Prepared>, R> write) {
        try (Spool spool = new Spool()) {
            TypeSuggester types = new TypeSuggester();
            Map<List<String>, Long> numbers = new LinkedHashMap<>();
            rows.forEachRemaining(row -> {
                see(row, types);
                @Nullable Object[] values = Arrays.copyOf(row.values(), row.values().length + 1);
                values[row.values().length] = numbers.computeIfAbsent(row.columns(), unseen -> (long) numbers.size());
                spool.add(values);
            });
            if (!numbers.isEmpty()) {
                fitTable(types.types());
            }
            List<List<String>> shapes = List.copyOf(numbers.keySet());
            return writing(
                    spool.drain()
                            .map(values -> new Prepared(
                                    shapes.get(((Long) requireNonNull(values[values.length - 1])).intValue()),
                                    Arrays.copyOf(values, values.length - 1)))
                            .iterator(),
                    write);
        }
    }

    private <R> R writing(Iterator<Prepared> rows, Function<Iterator<Prepared>, R> write) {
        long truncated = 0;
        if (options.truncate() && session.hasTable(table)) {
            truncated = session.update("DELETE FROM " + quote(table));
        }
        if (imported == null || !session.hasTable(table)) {
            return withTriggers(rows, write);
        }
        return new ImportChecks(catalog, table, options, imported)
                .around(rows, upserting, truncated, checked -> withTriggers(checked, write));
    }

    private <R> R withTriggers(Iterator<Prepared> rows, Function<Iterator<Prepared>, R> write) {
        if (!needsRecursiveTriggers()) {
            return write.apply(rows);
        }
        session.execute("PRAGMA recursive_triggers = ON");
        try {
            return write.apply(rows);
        } finally {
            session.execute("PRAGMA recursive_triggers = OFF");
        }
    }

    /** Without them, a row that REPLACE removes fires no delete trigger, and search indexes and counts go stale. */
    private boolean needsRecursiveTriggers() {
        return options.conflict() == WriteSpec.Conflict.REPLACE
                && session.number("PRAGMA recursive_triggers") != 1
                && hasDeleteTrigger();
    }

    private boolean hasDeleteTrigger() {
        return catalog.triggers(table).stream()
                .anyMatch(trigger -> SqlToken.scan(trigger.sql()).stream()
                        .takeWhile(token -> !token.is("on"))
                        .anyMatch(token -> token.is("delete")));
    }

    private static void see(Prepared row, TypeSuggester types) {
        for (int i = 0; i < row.values().length; i++) {
            types.see(row.columns().get(i), row.values()[i]);
        }
    }

    private void fitTable(Map<String, Affinity> found) {
        Map<String, Affinity> types = new LinkedHashMap<>(found);
        types.replaceAll(this::columnType);
        TableSpec completed = options.definition().completedBy(types).withPrimaryKey(options.key());
        TableSpec definition = completed.withColumns(
                completed.columns().stream().map(this::linkToLookupTable).toList());
        if (!session.hasTable(table)) {
            new Tables(session).create(table, definition, ExistsPolicy.FAIL);
            return;
        }
        TransformSpec changes = new TransformSpec();
        List<String> present = Catalog.folded(catalog.columnNames(table));
        definition.columns().stream()
                .filter(column -> !present.contains(fold(column.name())))
                .forEach(changes.additions::add);
        if (!changes.additions.isEmpty()) {
            new Transformer(session, table, changes).run();
        }
    }

    private Affinity columnType(String column, Affinity ofValues) {
        if (options.extracts().containsKey(fold(column))) {
            return Affinity.INTEGER;
        }
        // What an SQL conversion returns is unknown here, so its column takes any type.
        if (options.sqlConversions().containsKey(fold(column))) {
            return Affinity.ANY;
        }
        return ofValues;
    }

    /** Makes an extracted column a foreign key to its lookup table, which is created if it is missing. */
    private ColumnSpec linkToLookupTable(ColumnSpec column) {
        String lookupTable = options.extracts().get(fold(column.name()));
        if (lookupTable == null) {
            return column;
        }
        new Lookups(session, lookupTable, WriteSpec.DEFAULTS).create(Map.of("value", ""), Map.of());
        return column.references(lookupTable);
    }

    private RowSql sqlFor(List<String> columns) {
        return statements.computeIfAbsent(columns, unseen -> new RowSql(catalog, table, unseen, options));
    }

    private long flush(List<String> columns, List<@Nullable Object[]> batch) {
        if (batch.isEmpty()) {
            return 0;
        }
        long written = sqlFor(columns).insertAll(session, batch);
        batch.clear();
        return written;
    }

    private @Nullable Object insertReturningKey(Prepared row) {
        return sqlFor(row.columns()).insert(session, row.values());
    }

    /** An update first: INSERT … ON CONFLICT would check NOT NULL on the columns that the row does not mention. */
    private Object upsertOne(Prepared row) {
        RowSql sql = sqlFor(row.columns());
        @Nullable Object[] key = sql.keyIn(row.values());
        if (update(row, new Sql(sql.keyCondition(), Arrays.asList(key))) == 0) {
            sql.insertAll(session, Collections.singletonList(row.values()));
        }
        return requireNonNull(asKey(key));
    }
}
