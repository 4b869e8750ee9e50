package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.Transactions;
import io.modelstore.connection.internal.sqlite.search.SearchTables;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.FullTextIndex;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** Builds, completes and searches the full-text index of a model's table. {@link FullTextSql} has its layout. */
final class Fts5Index implements FullTextIndex {

    private static final Log LOG = LogFactory.getLog("io.modelstore.schema");

    private final Transactions transactions;
    private final EntityType entity;
    private final FullTextSql sql;
    private final AtomicBoolean warned = new AtomicBoolean();

    Fts5Index(Transactions transactions, EntityType entity) {
        this.transactions = transactions;
        this.entity = entity;
        this.sql = new FullTextSql(entity.table(), entity.id().columnNames(), entity.searchColumns());
    }

    private record Checked(long schemaVersion, boolean current) {}

    private record RowKey(List<String> columns) {}

    /** What the index in the file needs, to be the one that the model asks for. */
    enum Need {
        NOTHING,
        DROP,
        /** It is an index of the first release, by which searches can still be answered. */
        UPGRADE,
        BUILD
    }

    Need need(Session session) {
        if (isCurrent(session)) {
            return Need.NOTHING;
        }
        if (entity.searchColumns().isEmpty()) {
            return Need.DROP;
        }
        return definitions(session).contains(sql.formerInsertTrigger()) ? Need.UPGRADE : Need.BUILD;
    }

    void createIfMissing(Session session) {
        if (entity.searchColumns().isEmpty() || isCurrent(session)) {
            return;
        }
        build(session, sql, idIsRowId(session));
    }

    static void build(Session session, FullTextSql sql, boolean idIsRowId) {
        sql.create(idIsRowId).forEach(session::execute);
        sql.fill(idIsRowId).forEach(session::execute);
        indexPending(session, sql);
    }

    boolean isCurrent(Session session) {
        if (entity.searchColumns().isEmpty()) {
            return definitions(session).isEmpty();
        }
        return Set.copyOf(definitions(session)).equals(Set.copyOf(sql.create(idIsRowId(session))));
    }

    private List<String> definitions(Session session) {
        List<String> names = sql.names();
        return session.list(
                "SELECT sql FROM sqlite_schema WHERE name COLLATE NOCASE IN (?" + ", ?".repeat(names.size() - 1) + ")",
                row -> row.getString(1),
                names.toArray());
    }

    private boolean idIsRowId(Session session) {
        return idIsRowId(session, entity.table(), entity.id().columnNames());
    }

    /** Any other primary key has an index. */
    static boolean idIsRowId(Session session, String table, List<String> ids) {
        return session.number(
                        "SELECT 1 FROM pragma_table_info(?1) WHERE pk AND name = ?2 COLLATE NOCASE"
                                + " AND NOT EXISTS (SELECT 1 FROM pragma_index_list(?1) WHERE origin = 'pk')",
                        table,
                        ids.get(0))
                == 1;
    }

    /** {@link #isCurrent}, checked anew only when any program has changed the schema. */
    private boolean isUsable(Session session) {
        long version = session.number("PRAGMA schema_version");
        Object key = List.of(Fts5Index.class, entity);
        if (session.schemaCache().get(key) instanceof Checked known && known.schemaVersion() == version) {
            return known.current();
        }
        boolean current = isCurrent(session);
        session.schemaCache().put(key, new Checked(version, current));
        return current;
    }

    private boolean hasPending(Session session) {
        return isUsable(session) && session.number("SELECT 1 FROM " + sql.entries + " WHERE pending LIMIT 1") == 1;
    }

    /** The triggers leave all but ASCII text pending. */
    @Override
    public void catchUp(Session session) {
        if (hasPending(session)) {
            indexPending(session, sql);
        }
    }

    @Override
    public void catchUpIfFree() {
        if (transactions.readOneStatement(this::hasPending)) {
            transactions.writeIfFree(this::catchUp);
        }
    }

    private static void indexPending(Session session, FullTextSql sql) {
        String assignments = IntStream.range(0, sql.texts.size())
                .mapToObj(i -> sql.texts.get(i) + " = ?" + (i + 2))
                .collect(joining(", "));
        String update = "UPDATE " + sql.entries + " SET pending = 0, " + assignments + " WHERE doc = ?1";
        String insert = "INSERT INTO " + sql.index + " (rowid, " + String.join(", ", sql.texts) + ") VALUES (?"
                + ", ?".repeat(sql.texts.size()) + ")";
        Document.forEach(session, sql.entries, qualifyAll("s", sql.texts), "s.pending", document -> {
            @Nullable Object[] values = document.folded().toArray();
            session.update(update, values);
            session.update(insert, values);
        });
    }

    @Override
    public Matches matches(Session session) {
        List<String> key = keyInPlaceOfRowId(session);
        if (!isUsable(session)) {
            if (!key.isEmpty()) {
                throw new SchemaMismatchException(
                        "Table " + entity.table()
                                + " is WITHOUT ROWID, and cannot be searched before it has its index.",
                        "Start once with modelstore.schema=update, and not read-only, to build it.");
            }
            warnOfFormerIndex();
            String name = SearchTables.index(entity.table());
            TemporaryIndex all = new TemporaryIndex(name, sql.table, entity.searchColumns(), "1");
            return new Matches(documentsIn(all.refresh(session)), 1);
        }
        if (!hasPending(session)) {
            return new Matches(sql.rowsOf(documentsIn(sql.index), key), 1);
        }
        TemporaryIndex pending =
                new TemporaryIndex(SearchTables.entries(entity.table()), sql.entries, sql.texts, "s.pending");
        return new Matches(
                sql.rowsOf(documentsIn(sql.index) + " UNION ALL " + documentsIn(pending.refresh(session)), key), 2);
    }

    private List<String> keyInPlaceOfRowId(Session session) {
        Object name = List.of(RowKey.class, entity);
        if (session.schemaCache().get(name) instanceof RowKey known) {
            return known.columns();
        }
        List<String> columns = LegacyTables.keyInPlaceOfRowId(session, entity.table());
        session.schemaCache().put(name, new RowKey(columns));
        return columns;
    }

    private static String documentsIn(String index) {
        return "SELECT rowid AS _id, rank AS _rank FROM " + index + " WHERE " + index + " MATCH ?";
    }

    private void warnOfFormerIndex() {
        if (!warned.getAndSet(true)) {
            LOG.warn("The search index of " + entity.table() + " is missing or of an older kind, so searches use a"
                    + " temporary one, which is slow on a large table. Start once with modelstore.schema=update, and"
                    + " not read-only, to rebuild it.");
        }
    }
}
