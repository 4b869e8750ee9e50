package io.modelstore.store.internal.delete;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.sql.Keys;
import io.modelstore.store.internal.sql.TableSql;
import java.util.List;
import org.springframework.dao.DataIntegrityViolationException;
import tools.jackson.databind.json.JsonMapper;

/** The foreign keys, in any table of the file, that keep a model from being deleted. */
final class Referrers {

    /** The columns come in the order of the id's parts, which may have changed since the key was declared. */
    private static final String FOREIGN_KEYS = """
            SELECT m.name, m.sql LIKE '%DEFERRED%', json_group_array(f."from" ORDER BY
                (SELECT part.key FROM json_each(?2) AS part WHERE part.value = f."to" COLLATE NOCASE), f.seq)
            FROM sqlite_schema AS m, pragma_foreign_key_list(m.name) AS f
            WHERE m.type = 'table' AND f."table" = ?1 COLLATE NOCASE AND f.on_delete IN ('NO ACTION', 'RESTRICT')
            GROUP BY m.name, f.id""";

    private record Referrer(String table, boolean maybeDeferred, List<String> columns) {}

    private record CacheKey(EntityType entity) {}

    private final Session session;
    private final EntityType entity;
    private final Keys keyQueries;
    private final List<Referrer> referrers;

    private Referrers(Session session, TableSql table) {
        this.session = session;
        this.entity = table.entity;
        this.keyQueries = table.keys;
        this.referrers = session.list(
                FOREIGN_KEYS,
                row -> new Referrer(
                        row.getString(1),
                        row.getBoolean(2),
                        List.of(JsonMapper.shared().readValue(row.getString(3), String[].class))),
                entity.table(),
                JsonMapper.shared().writeValueAsString(entity.id().columnNames()));
    }

    static Referrers of(Session session, TableSql table) {
        return (Referrers)
                session.schemaCache().computeIfAbsent(new CacheKey(table.entity), key -> new Referrers(session, table));
    }

    boolean isEmpty() {
        return referrers.isEmpty();
    }

    /** Throws, naming a row that is referred to. */
    void requireNone(List<Object> keys) {
        requireNone(keys, referrers);
    }

    /** The same after a delete that passed, when only deferred keys can be at fault. */
    void requireNoneDeferred(List<Object> keys) {
        requireNone(keys, referrers.stream().filter(Referrer::maybeDeferred).toList());
    }

    private void requireNone(List<Object> keys, List<Referrer> suspects) {
        for (Referrer referrer : suspects) {
            if (referrer.columns.size() != entity.id().width()) {
                continue;
            }
            List<Object> held = keyQueries.presentIn(session, keys, referrer.table, referrer.columns);
            if (!held.isEmpty()) {
                throw new DataIntegrityViolationException("Cannot delete " + entity.name() + " " + held.get(0) + ": "
                        + referrer.table + "." + String.join(", ", referrer.columns) + " still refers to it. Remove"
                        + " that reference, or delete its holder, first.");
            }
        }
    }
}
