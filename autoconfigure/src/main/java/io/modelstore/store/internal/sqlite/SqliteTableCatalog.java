package io.modelstore.store.internal.sqlite;

import io.modelstore.connection.internal.Session;
import io.modelstore.database.ForeignKey;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.QueryPlan;
import io.modelstore.store.internal.sql.TableCatalog;
import java.util.List;
import tools.jackson.databind.json.JsonMapper;

/** Reads SQLite's pragmas. */
final class SqliteTableCatalog implements TableCatalog {

    private static final String UNIQUE_COLUMNS = """
            SELECT i.name, c.name, c."notnull" FROM pragma_index_list(?1) AS i, pragma_index_info(i.name) AS p,
            pragma_table_info(?1) AS c WHERE i."unique" AND c.name = p.name ORDER BY i.seq, p.seqno""";

    /** No pragma tells whether a key is deferred, so any key of a table whose definition has the word may be. */
    private static final String FOREIGN_KEYS = """
            SELECT m.name, m.sql LIKE '%DEFERRED%', json_group_array(f."from" ORDER BY
                (SELECT part.key FROM json_each(?2) AS part WHERE part.value = f."to" COLLATE NOCASE), f.seq)
            FROM sqlite_schema AS m, pragma_foreign_key_list(m.name) AS f
            WHERE m.type = 'table' AND f."table" = ?1 COLLATE NOCASE AND f.on_delete IN ('NO ACTION', 'RESTRICT')
            GROUP BY m.name, f.id""";

    @Override
    public QueryPlan planOf(Session session, BoundSql statement) {
        return SqlitePlans.planOf(session, statement);
    }

    @Override
    public List<String> columnNames(Session session, String table) {
        return session.list("SELECT name FROM pragma_table_info(?)", row -> row.getString(1), table);
    }

    @Override
    public List<UniqueColumn> uniqueColumns(Session session, String table) {
        return session.list(
                UNIQUE_COLUMNS, row -> new UniqueColumn(row.getString(1), row.getString(2), !row.getBoolean(3)), table);
    }

    @Override
    public boolean sortsByIndex(Session session, EntityType entity, BoundSql select) {
        return SortPlans.of(session).sortsByIndex(entity, select);
    }

    @Override
    public List<ForeignKey> restrictingKeys(Session session, EntityType entity) {
        JsonMapper json = JsonMapper.shared();
        return session.list(
                FOREIGN_KEYS,
                row -> new ForeignKey(
                        row.getString(1), row.getBoolean(2), List.of(json.readValue(row.getString(3), String[].class))),
                entity.table(),
                json.writeValueAsString(entity.id().columnNames()));
    }
}
