package io.modelstore.store.internal.copy.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.schema.internal.postgres.SchemaLock;
import io.modelstore.schema.internal.postgres.ShapeMarks;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.CopySource;
import io.modelstore.store.internal.copy.CopyTarget;
import io.modelstore.store.internal.copy.StoreCopy;
import io.modelstore.store.internal.copy.StoreLayout;
import io.modelstore.store.internal.copy.TableLayout;
import io.modelstore.store.internal.sql.BoundSql;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** The connection's current schema, as the target of a copy. */
public final class PostgresTarget implements CopyTarget {

    private final Session session;
    private final Map<String, NewTable> tables = new LinkedHashMap<>();
    private @Nullable KeptExtras extras;

    private PostgresTarget(Session session) {
        this.session = session;
    }

    /** Puts a copy of the source in the store's place, in one transaction. */
    public static StoreCopy.Totals replace(Transactions transactions, CopySource source, CopyListener listener) {
        if (transactions.current() != null) {
            throw new InvalidDataAccessApiUsageException(
                    "loadFrom cannot run inside a transaction. Call it before or after.");
        }
        return transactions.write(session -> StoreCopy.run(source, new PostgresTarget(session), listener));
    }

    @Override
    public void create(StoreLayout layout, CopyListener listener) {
        SchemaLock.take(session);
        // A copy takes as long as it takes. A scan that joins another would not start at the table's first row.
        session.execute("SET LOCAL statement_timeout = 0");
        session.execute("SET LOCAL synchronize_seqscans = off");
        ReplacedTables former = new ReplacedTables(session, layout);
        former.tableWithRows().ifPresent(listener::targetHasRows);
        extras = former.extras();
        former.drop(listener);
        for (TableLayout table : layout.tables()) {
            NewTable created = new NewTable(session, layout, table);
            created.create(listener);
            tables.put(table.name(), created);
        }
        session.schemaChanged();
    }

    private NewTable created(TableLayout table) {
        return requireNonNull(tables.get(table.name()));
    }

    @Override
    public void write(TableLayout table, Rows rows) {
        new CopyStream(session, table, created(table).columns).send(rows);
    }

    @Override
    public long count(TableLayout table) {
        return session.number("SELECT count(*) FROM " + quote(table.name()));
    }

    /** COPY only appends to a new table, so a scan finds the rows as they were sent, and needs no sort. */
    @Override
    public void readBack(TableLayout table, Consumer<Copies> comparison) {
        BoundSql from = BoundSql.of(" FROM " + quote(table.name()) + " AS t");
        session.execute("SET LOCAL enable_indexscan = off");
        ServerCursor.open(session, created(table).columns, from, "", cursor -> comparison.accept(row -> cursor.next()));
        session.execute("SET LOCAL enable_indexscan TO DEFAULT");
    }

    @Override
    public boolean meansTheSame(TableLayout table, int column, Object original, Object copy) {
        return created(table).columns.get(column).meansTheSame(original, copy);
    }

    @Override
    public void finish(StoreLayout layout, CopyListener listener) {
        tables.values().forEach(NewTable::addIndexes);
        tables.keySet().forEach(table -> session.execute("ANALYZE " + quote(table)));
        tables.values().forEach(NewTable::addForeignKeys);
        tables.values().forEach(NewTable::raiseCounter);
        requireNonNull(extras).restore(listener);
        ShapeMarks.renewAll(session);
    }
}
