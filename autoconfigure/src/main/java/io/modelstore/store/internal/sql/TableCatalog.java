package io.modelstore.store.internal.sql;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import java.util.List;

/** What saves and deletes need to know of the tables as they are, including what other programs have added. */
public interface TableCatalog {

    /** One column of a unique index. */
    record UniqueColumn(String index, String name, boolean nullable) {}

    /** A foreign key. Its columns come in the order of the id's parts, which may have changed since it was declared. */
    record ForeignKey(String table, boolean maybeDeferred, List<String> columns) {}

    /** Does not run the statement. */
    QueryPlan planOf(Session session, BoundSql statement);

    /** Empty if there is no such table. */
    List<String> columnNames(Session session, String table);

    /** The plain columns of each of the table's unique indexes. */
    List<UniqueColumn> uniqueColumns(Session session, String table);

    /** The foreign keys, of any table, that refuse the delete of a row of this one. */
    List<ForeignKey> restrictingKeys(Session session, EntityType entity);

    /**
     * Whether the engine would read the rows of this SELECT on the model's table from an index, in the order that it
     * asks for. Sort keys must then tie only if they are equal as stored. False is always safe.
     */
    default boolean sortsByIndex(Session session, EntityType entity, BoundSql select) {
        return false;
    }
}
