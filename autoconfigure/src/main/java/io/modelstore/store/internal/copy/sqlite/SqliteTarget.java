package io.modelstore.store.internal.copy.sqlite;

import static io.modelstore.connection.internal.text.SqlText.placeholders;
import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.schema.internal.sqlite.SearchIndexes;
import io.modelstore.schema.internal.sqlite.TableDdl;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.CopyTarget;
import io.modelstore.store.internal.copy.RecordedShapes;
import io.modelstore.store.internal.copy.StoreLayout;
import io.modelstore.store.internal.copy.TableLayout;
import io.modelstore.store.internal.copy.TableLayout.Column;
import io.modelstore.store.internal.copy.TableLayout.Index;
import io.modelstore.store.internal.copy.TableLayout.Reference;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A draft that is being filled. Its session has begun a transaction, and checks no foreign keys. */
final class SqliteTarget implements CopyTarget {

    private final Session session;

    SqliteTarget(Session session) {
        this.session = session;
    }

    @Override
    public void create(StoreLayout layout, CopyListener listener) {
        layout.tables().forEach(table -> session.execute(createTable(table, layout.shapes())));
    }

    private static String createTable(TableLayout table, RecordedShapes shapes) {
        List<String> parts = new ArrayList<>();
        table.columns().forEach(column -> parts.add(definition(table, column)));
        if (!table.primaryKey().isEmpty() && !table.hasIntegerKey()) {
            parts.add("PRIMARY KEY (" + quoteAll(table.primaryKey()) + ")");
        }
        for (Reference reference : table.references()) {
            parts.add("FOREIGN KEY (" + quoteAll(reference.columns()) + ") REFERENCES " + quote(reference.target())
                    + " (" + quoteAll(reference.targetColumns()) + ")" + reference.actions());
        }
        boolean isLinks = shapes.links(table.name()).isPresent();
        return TableDdl.create(table.name(), parts) + (isLinks ? " WITHOUT ROWID" : "");
    }

    private static String definition(TableLayout table, Column column) {
        if (table.hasIntegerKey() && table.primaryKey().contains(column.name())) {
            return quote(column.name()) + " INTEGER PRIMARY KEY" + (table.lastId() == null ? "" : " AUTOINCREMENT");
        }
        StringBuilder sql = new StringBuilder(quote(column.name()) + " " + column.fileType());
        if (column.required()) {
            sql.append(" NOT NULL");
        }
        if (column.defaultValue() != null) {
            sql.append(" DEFAULT ").append(TableDdl.constant(column.defaultValue()));
        }
        if (table.name().equals("_modelstore_tables") && column.name().equals("name")) {
            sql.append(" COLLATE NOCASE");
        }
        return sql.toString();
    }

    @Override
    public void write(TableLayout table, Rows rows) {
        String insert = "INSERT INTO " + quote(table.name()) + " (" + quoteAll(table.columnNames()) + ") VALUES ("
                + placeholders(table.columns().size()) + ")";
        rows.forEach(row -> session.update(insert, row));
    }

    @Override
    public long count(TableLayout table) {
        return session.number("SELECT count(*) FROM " + quote(table.name()));
    }

    @Override
    public void readBack(TableLayout table, Consumer<Copies> comparison) {
        if (new Catalog(session).isWithoutRowId(table.name())) {
            comparison.accept(byKey(table));
            return;
        }
        session.query(SqliteSource.selectInOrder(session, table), Session.NO_ARGUMENTS, rows -> {
            comparison.accept(original -> next(rows, original.length));
            return Boolean.TRUE;
        });
    }

    /** Such a table is in the order of its key, which the source may sort otherwise. */
    private Copies byKey(TableLayout table) {
        List<String> key = table.primaryKey();
        String select = SqliteSource.select(table) + " WHERE (" + qualifyAll("t", key) + ") = ("
                + placeholders(key.size()) + ")";
        List<Integer> places = key.stream().map(table.columnNames()::indexOf).toList();
        return original -> {
            Object[] arguments = places.stream().map(place -> original[place]).toArray();
            List<@Nullable Object[]> found =
                    session.list(select, row -> SqliteSource.values(row, original.length), arguments);
            return found.isEmpty() ? null : found.get(0);
        };
    }

    private @Nullable Object @Nullable [] next(ResultSet rows, int width) {
        try {
            return rows.next() ? SqliteSource.values(rows, width) : null;
        } catch (SQLException e) {
            throw session.failed(e);
        }
    }

    /** A file has no negative zero, as for any save. */
    @Override
    public boolean meansTheSame(TableLayout table, int column, Object original, Object copy) {
        return original.equals(-0.0) && copy.equals(0.0);
    }

    @Override
    public void finish(StoreLayout layout, CopyListener listener) {
        for (TableLayout table : layout.tables()) {
            table.indexes().forEach(index -> session.execute(createIndex(table, index)));
            if (!table.searchColumns().isEmpty()) {
                SearchIndexes.build(session, table.name(), table.primaryKey(), table.searchColumns());
            }
            if (table.hasIntegerKey() && table.lastId() != null) {
                raiseCounter(table.name(), table.lastId());
            }
        }
    }

    private static String createIndex(TableLayout table, Index index) {
        String terms = index.columns().stream()
                .map(column -> quote(column) + (index.descending().contains(column) ? " DESC" : ""))
                .collect(joining(", "));
        return "CREATE " + (index.unique() ? "UNIQUE " : "") + "INDEX " + quote(index.name()) + " ON "
                + quote(table.name()) + " (" + terms + ")";
    }

    private void raiseCounter(String table, long lastId) {
        if (session.update("UPDATE sqlite_sequence SET seq = max(seq, ?) WHERE name = ?", lastId, table) == 0) {
            session.update("INSERT INTO sqlite_sequence VALUES (?, ?)", table, lastId);
        }
    }
}
