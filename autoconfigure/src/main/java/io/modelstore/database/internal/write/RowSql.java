package io.modelstore.database.internal.write;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.BulkInsert;
import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.ColumnMetadata;
import io.modelstore.internal.Suggestions;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** The statements that write rows with one set of keys to one table. */
final class RowSql {

    /** Ends with WHERE, and so lacks only its condition. */
    final String update;

    private final String table;
    private final WriteSpec options;
    private final List<String> columns;
    private final List<String> tableKey;
    private final List<String> upsertKey;
    private final boolean virtual;
    private final String insertOne;
    private final @Nullable BulkInsert insertMany;

    RowSql(Catalog catalog, String table, List<String> columns, WriteSpec options) {
        this.table = table;
        this.options = options;
        this.columns = Catalog.folded(columns);
        List<ColumnMetadata> present = catalog.columns(catalog.table(table));
        requireKnown(columns, present.stream().map(ColumnMetadata::name).toList());
        this.tableKey = catalog.key(table);
        this.upsertKey = options.key().isEmpty() ? tableKey : options.key();
        this.virtual = catalog.virtualModule(table).isPresent();
        this.update = columns.stream()
                .map(column -> quote(column) + " = " + parameter(column))
                .collect(joining(", ", "UPDATE " + quote(table) + " SET ", " WHERE "));

        String head = insertVerb() + " INTO " + quote(table) + " (" + SqlText.quoteAll(columns) + ") VALUES ";
        String row = columns.stream().map(this::parameter).collect(joining(", ", "(", ")"));
        String tail = onConflict(catalog, present);
        if (columns.isEmpty()) {
            this.insertOne = "INSERT INTO " + quote(table) + " DEFAULT VALUES";
            this.insertMany = null;
        } else {
            this.insertOne = head + row + tail;
            this.insertMany = new BulkInsert(head, row, columns.size(), tail);
        }
    }

    private void requireKnown(List<String> given, List<String> known) {
        Set<String> allowed = new HashSet<>(Catalog.folded(known));
        allowed.add("rowid");
        for (String column : given) {
            if (!allowed.contains(fold(column))) {
                throw new InvalidDataAccessResourceUsageException("Table '" + table + "' has no column '" + column
                        + "'. Ask for alter to add it. " + Suggestions.forName(column, known));
            }
        }
    }

    /** A virtual table takes no ON CONFLICT clause, so there the verb says to ignore. */
    private String insertVerb() {
        return switch (options.conflict()) {
            case REPLACE -> "INSERT OR REPLACE";
            case IGNORE -> virtual ? "INSERT OR IGNORE" : "INSERT";
            case FAIL -> "INSERT";
        };
    }

    private String parameter(String column) {
        return options.sqlConversions().getOrDefault(fold(column), "?");
    }

    private String onConflict(Catalog catalog, List<ColumnMetadata> present) {
        if (virtual || options.conflict() == WriteSpec.Conflict.FAIL) {
            return "";
        }
        if (options.conflict() == WriteSpec.Conflict.IGNORE) {
            // OR IGNORE would also swallow broken NOT NULL and CHECK rules.
            return " ON CONFLICT DO NOTHING";
        }
        List<String> primaryKey = catalog.primaryKey(table);
        if (primaryKey.isEmpty()) {
            return "";
        }
        return present.stream()
                .filter(column -> !column.generated())
                .map(column -> quote(column.name()) + " = excluded." + quote(column.name()))
                .collect(joining(", ", " ON CONFLICT (" + SqlText.quoteAll(primaryKey) + ") DO UPDATE SET ", ""));
    }

    long insertAll(Session session, List<@Nullable Object[]> rows) {
        if (insertMany != null) {
            return insertMany.run(session, rows);
        }
        return rows.stream().mapToLong(row -> session.update(insertOne)).sum();
    }

    @Nullable
    Object insert(Session session, @Nullable Object[] row) {
        if (virtual) {
            return insertIntoVirtualTable(session, row);
        }
        List<@Nullable Object[]> keys = session.list(
                insertOne + " RETURNING " + SqlText.quoteAll(tableKey),
                result -> ResultSets.row(result, tableKey.size()),
                row);
        return keys.isEmpty() ? null : RowWriter.asKey(keys.get(0));
    }

    /** A virtual table takes no RETURNING clause, so the connection is asked which row id it chose. */
    private @Nullable Long insertIntoVirtualTable(Session session, @Nullable Object[] row) {
        boolean ignored = session.update(insertOne, row) == 0;
        if (ignored) {
            return null;
        }
        return session.number("SELECT last_insert_rowid()");
    }

    String keyCondition() {
        return upsertKey.stream()
                .map(column -> quote(table) + "." + quote(column) + " = " + parameter(column))
                .collect(joining(" AND "));
    }

    @Nullable
    Object[] keyIn(@Nullable Object[] row) {
        @Nullable Object[] key = new Object[upsertKey.size()];
        for (int i = 0; i < key.length; i++) {
            int index = columns.indexOf(fold(upsertKey.get(i)));
            if (index < 0 || row[index] == null) {
                throw new InvalidDataAccessApiUsageException(
                        "An upsert into '" + table + "' finds its row by " + upsertKey
                                + ", and a row has no value for that. Give it one, name a primary key, or insert the row.");
            }
            key[i] = row[index];
        }
        return key;
    }
}
