package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.ForeignKey;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.postgres.CatalogColumn;
import io.modelstore.schema.internal.postgres.CatalogKey;
import io.modelstore.schema.internal.postgres.CatalogTable;
import io.modelstore.schema.internal.postgres.FullNames;
import io.modelstore.store.internal.sql.BoundSql;
import io.modelstore.store.internal.sql.QueryPlan;
import io.modelstore.store.internal.sql.TableCatalog;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Reads PostgreSQL's catalog. */
final class PostgresTableCatalog implements TableCatalog {
    @Override
    public QueryPlan planOf(Session session, BoundSql statement) {
        return PostgresPlans.planOf(session, statement);
    }

    /**
     * True if an index starts with the first sort key. The server sorts ties as it goes, and its plans depend on the
     * data, so it is not asked.
     */
    @Override
    public boolean sortsByIndex(Session session, EntityType entity, BoundSql select) {
        String order = select.sql().substring(select.sql().lastIndexOf(" ORDER BY "));
        return !entity.isLegacy()
                && Stream.concat(entity.indexes().stream(), entity.jpaIndexes().stream())
                        .map(index -> quote(entity.table()) + "."
                                + quote(index.columns().get(0)))
                        .anyMatch(column -> order.startsWith(" ORDER BY " + column + " "));
    }

    @Override
    public List<String> columnNames(Session session, String table) {
        return new FullNames(session)
                .of(CatalogTable.find(session, table).stream()
                        .flatMap(found -> found.columns().stream())
                        .map(CatalogColumn::name)
                        .toList());
    }

    @Override
    public List<UniqueColumn> uniqueColumns(Session session, String table) {
        CatalogTable found = CatalogTable.of(session, table);
        List<CatalogColumn> columns = found.columns();
        FullNames names = new FullNames(session);
        List<UniqueColumn> unique = new ArrayList<>();
        for (CatalogTable.Index index : found.indexes(session)) {
            if (!index.unique() || index.primary()) {
                continue;
            }
            for (CatalogColumn column : columns) {
                // JSON is indexed by its text, which is an expression.
                boolean isJson =
                        column.baseType().equals("json") && index.used().contains(column.name());
                if (isJson || index.keys().contains(column.name())) {
                    unique.add(new UniqueColumn(index.name(), names.of(column.name()), !column.notNull()));
                }
            }
        }
        return unique;
    }

    @Override
    public List<ForeignKey> restrictingKeys(Session session, EntityType entity) {
        FullNames names = new FullNames(session);
        List<String> id =
                entity.id().columnNames().stream().map(PostgresNames::physical).toList();
        return CatalogTable.find(session, entity.table()).stream()
                .flatMap(table -> CatalogKey.to(session, table).stream())
                .filter(key -> key.restricts() && key.local() && Names.same(key.targetColumns(), id))
                .map(key -> new ForeignKey(names.of(key.table()), key.deferrable(), names.of(inOrderOf(id, key))))
                .toList();
    }

    private static List<String> inOrderOf(List<String> id, CatalogKey key) {
        return id.stream()
                .map(part -> key.columns().get(key.targetColumns().indexOf(part)))
                .toList();
    }
}
