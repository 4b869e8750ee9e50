package io.modelstore.store.internal.copy.postgres;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.FormatVersion;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.CopySource;
import io.modelstore.store.internal.copy.RecordedShapes;
import io.modelstore.store.internal.copy.StoreLayout;
import io.modelstore.store.internal.copy.TableLayout;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.ConcurrencyFailureException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** The connection's current schema, as the source of a copy. The session must be in a transaction. */
public final class PostgresSource implements CopySource {

    private final Session session;
    private @Nullable ChosenRows chosen;
    private final Map<String, ServerTable> tables = new HashMap<>();

    private PostgresSource(Session session, @Nullable ChosenRows chosen) {
        this.session = session;
        this.chosen = chosen;
    }

    /** Every row. If the transaction has no snapshot of its own, writers wait from now until it ends. */
    public static CopySource all(Session session) {
        return new PostgresSource(session, null);
    }

    /**
     * Every table, but only the rows with these ids, and their links. It locks no rows, and sees the transaction's own
     * changes. An id is in stored form, and a list if it is compound.
     */
    public static PostgresSource only(Session session, Map<String, ? extends Collection<Object>> idsByTable) {
        return new PostgresSource(session, new ChosenRows(idsByTable));
    }

    /** From now on these rows instead, with no need to read the layout again. */
    public void choose(Map<String, ? extends Collection<Object>> idsByTable) {
        chosen = new ChosenRows(idsByTable);
    }

    @Override
    public boolean isSteady() {
        return chosen == null;
    }

    @Override
    public StoreLayout layout(CopyListener listener) {
        if (chosen == null) {
            lockTables();
        }
        FormatVersion.check(session, "The database");
        RecordedShapes shapes = new RecordedShapes(session);
        if (chosen == null) {
            ServerObjects.report(session, listener);
        }
        List<ServerTable> found = new ServerLayout(session, shapes, listener).read();
        found.forEach(table -> tables.put(table.layout().name(), table));
        return new StoreLayout(found.stream().map(ServerTable::layout).toList(), shapes);
    }

    /** Even a snapshot needs a lock, against a class change that would rewrite a table before we come to it. */
    private void lockTables() {
        List<String> names = ServerLayout.tableNames(session);
        if (names.isEmpty()) {
            return;
        }
        boolean hasSnapshot =
                !String.valueOf(session.text("SHOW transaction_isolation")).startsWith("read ");
        session.execute(
                "LOCK TABLE " + SqlText.quoteAll(names) + " IN " + (hasSnapshot ? "ACCESS SHARE" : "SHARE") + " MODE");
        // A table that was rewritten between the snapshot and the lock would seem empty.
        if (anyTableWhere("relfilenode IS DISTINCT FROM pg_relation_filenode(oid)") != null) {
            throw new ConcurrencyFailureException(
                    "A table was changed as the copy began. Nothing was copied. Try again.");
        }
        String filtered = anyTableWhere("row_security_active(oid)");
        if (filtered != null) {
            throw new InvalidDataAccessResourceUsageException("Row security may hide rows of table " + filtered
                    + " from this user. Nothing was copied. Connect as a user who bypasses it.");
        }
    }

    private @Nullable String anyTableWhere(String condition) {
        return session.text("SELECT relname::text FROM pg_class WHERE " + ServerLayout.IN_SCHEMA
                + " AND relkind = 'r' AND " + condition);
    }

    @Override
    public long count(TableLayout table) {
        BoundSql from = from(table);
        return session.number("SELECT count(*)" + from.sql(), from.arguments().toArray());
    }

    @Override
    public void forEachRow(TableLayout table, Consumer<@Nullable Object[]> action) {
        ServerTable onServer = requireNonNull(tables.get(table.name()));
        ServerCursor.open(
                session, onServer.columnsNamed(table.columnNames()), from(table), orderOf(onServer), cursor -> {
                    for (@Nullable Object[] row = cursor.next(); row != null; row = cursor.next()) {
                        action.accept(row);
                    }
                });
    }

    private BoundSql from(TableLayout table) {
        String from = " FROM " + quote(table.name()) + " AS t";
        if (chosen == null || table.isBookkeeping()) {
            return new BoundSql(from, List.of());
        }
        BoundSql condition = chosen.conditionOn(requireNonNull(tables.get(table.name())));
        return new BoundSql(from + " WHERE " + condition.sql(), condition.arguments());
    }

    private static String orderOf(ServerTable table) {
        TableLayout layout = table.layout();
        if (layout.hasIntegerKey()) {
            return " ORDER BY " + qualifyAll("t", layout.primaryKey());
        }
        if (table.hasRowId()) {
            return " ORDER BY t." + quote(PostgresNames.ROW_ID);
        }
        // The order on the disk is the nearest that such a table has to an order of insertion.
        return " ORDER BY t.tableoid, t.ctid";
    }
}
