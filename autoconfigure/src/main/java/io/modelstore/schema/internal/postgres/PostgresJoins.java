package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.OwnIndexes;
import io.modelstore.schema.internal.postgres.TableDefinition.Numbering;
import io.modelstore.schema.internal.postgres.TableDefinition.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Makes the join tables of JPA's relations, and the columns that those need in their targets' tables. */
final class PostgresJoins {
    private PostgresJoins() {}

    /** Two relations may name the same table or column, so it makes only what is still missing. */
    static void create(Session session, EntityType holder, Relation relation) {
        Pairs pairs = holder.pairsOf(relation);
        if (relation.hasJoinTable() && !session.hasTable(pairs.table())) {
            createJoinTable(session, holder, relation, pairs);
        } else if (!relation.hasJoinTable()
                && lacks(session, pairs.table(), pairs.holderColumns().get(0))) {
            addWayBack(session, holder, pairs);
        }

        String position = relation.orderColumn();
        if (position != null && lacks(session, pairs.table(), position)) {
            session.execute("ALTER TABLE " + quote(pairs.table()) + " ADD COLUMN " + quote(position) + " integer");
        }
    }

    /** It has no primary key, so that a set can become a list, which may repeat an element. */
    private static void createJoinTable(Session session, EntityType holder, Relation relation, Pairs pairs) {
        List<NativeColumn> columns = new ArrayList<>(NativeColumn.ofKey(pairs.holderColumns(), holder.id()));
        columns.addAll(
                NativeColumn.ofKey(pairs.targetColumns(), relation.target().id()));
        Set<String> required = columns.stream().map(NativeColumn::name).collect(Collectors.toSet());
        List<Reference> references = List.of(
                Reference.to(holder, pairs.holderColumns(), Reference.Rule.CASCADE),
                Reference.to(relation.target(), pairs.targetColumns(), Reference.Rule.REFUSE));
        TableDefinition table =
                new TableDefinition(pairs.table(), columns, List.of(), Map.of(), required, Numbering.NONE, references);

        table.create(session);
        table.addForeignKeys(session);
        createIndex(session, pairs.table(), pairs.holderColumns(), /* unique= */ false);
        createIndex(session, pairs.table(), pairs.targetColumns(), relation.is(Relation.Trait.EXCLUSIVE));
    }

    private static void addWayBack(Session session, EntityType holder, Pairs pairs) {
        for (NativeColumn column : NativeColumn.ofKey(pairs.holderColumns(), holder.id())) {
            ColumnChanges.add(session, pairs.table(), column.definitions());
        }
        Reference.to(holder, pairs.holderColumns(), Reference.Rule.REFUSE).addTo(session, pairs.table());
        createIndex(session, pairs.table(), pairs.holderColumns(), /* unique= */ false);
    }

    private static void createIndex(Session session, String table, List<String> columns, boolean unique) {
        String name = OwnIndexes.nameOfJoinIndex(table, columns);
        session.execute("CREATE " + (unique ? "UNIQUE " : "") + "INDEX IF NOT EXISTS " + quote(name) + " ON "
                + quote(table) + " (" + quoteAll(columns) + ")");
    }

    private static boolean lacks(Session session, String table, String column) {
        return CatalogTable.of(session, table).column(column).isEmpty();
    }
}
