package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.OwnIndexes;
import java.util.ArrayList;
import java.util.List;

/** Makes the join tables of JPA's relations, and the columns that those need in their targets' tables. */
final class JoinDdl {

    private JoinDdl() {}

    /** Two relations may name the same table or column, so it makes only what is still missing. */
    static void create(Session session, EntityType holder, Relation relation) {
        Pairs pairs = holder.pairsOf(relation);
        if (relation.hasJoinTable() && !session.hasTable(pairs.table())) {
            session.execute(createJoinTable(holder, relation, pairs));
            createIndex(session, pairs.table(), pairs.holderColumns());
            createIndex(session, pairs.table(), pairs.targetColumns());
        } else if (!relation.hasJoinTable()
                && lacks(session, pairs.table(), pairs.holderColumns().get(0))) {
            addWayBack(session, holder, pairs);
        }
        String position = relation.orderColumn();
        if (position != null && lacks(session, pairs.table(), position)) {
            session.execute("ALTER TABLE " + quote(pairs.table()) + " ADD COLUMN " + quote(position) + " INTEGER");
        }
    }

    /** It has no primary key, so that a set can become a list, which may repeat an element. */
    private static String createJoinTable(EntityType holder, Relation relation, Pairs pairs) {
        List<String> parts = new ArrayList<>(TableDdl.keyColumns(pairs.holderColumns(), holder.id(), " NOT NULL"));
        parts.addAll(
                TableDdl.keyColumns(pairs.targetColumns(), relation.target().id(), " NOT NULL"));
        if (relation.is(Relation.Trait.EXCLUSIVE)) {
            parts.add("UNIQUE (" + quoteAll(pairs.targetColumns()) + ")");
        }
        parts.add(TableDdl.foreignKey(pairs.holderColumns()) + TableDdl.references(holder) + " ON DELETE CASCADE");
        parts.add(TableDdl.foreignKey(pairs.targetColumns()) + TableDdl.references(relation.target()));
        return TableDdl.create(pairs.table(), parts);
    }

    private static void addWayBack(Session session, EntityType holder, Pairs pairs) {
        // SQLite can add a foreign key only as part of a single column.
        String constraint = holder.id().width() == 1 ? TableDdl.references(holder) : "";
        for (String column : TableDdl.keyColumns(pairs.holderColumns(), holder.id(), constraint)) {
            session.execute("ALTER TABLE " + quote(pairs.table()) + " ADD COLUMN " + column);
        }
        createIndex(session, pairs.table(), pairs.holderColumns());
    }

    private static void createIndex(Session session, String table, List<String> columns) {
        String name = OwnIndexes.nameOfJoinIndex(table, columns);
        session.execute(
                "CREATE INDEX IF NOT EXISTS " + quote(name) + " ON " + quote(table) + " (" + quoteAll(columns) + ")");
    }

    private static boolean lacks(Session session, String table, String column) {
        return session.number("SELECT count(*) FROM pragma_table_xinfo(?) WHERE name = ? COLLATE NOCASE", table, column)
                == 0;
    }
}
