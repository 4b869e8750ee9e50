package io.modelstore.store.internal.write;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.Relation.Trait;
import io.modelstore.store.internal.plan.Renumbering;
import io.modelstore.store.internal.plan.SaveNode;
import io.modelstore.store.internal.plan.SavePlan;
import io.modelstore.store.internal.plan.StoredRows;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/** What JPA's relations leave for the end of a save: numbering ordered lists, and finding required references unset. */
final class JpaSteps {

    /** A row that was written without a required reference. A later model of the save may still give it one. */
    private record Unset(TableSql table, Object key, Relation relation) {}

    private final List<Renumbering> renumberings = new ArrayList<>(0);
    private final List<Unset> unset = new ArrayList<>(0);

    void note(SavePlan plan) {
        if (!plan.graph.hasJpaRelations) {
            return;
        }
        renumberings.addAll(plan.renumberings);
        for (SaveNode node : plan.nodes) {
            if (node.writesRow) {
                node.table.entity.relations().forEach(relation -> noteIfUnset(node, relation));
            }
        }
        for (SavePlan.Departure departure : plan.departures) {
            if (departure.wayBack().is(Trait.REQUIRED)) {
                unset.add(new Unset(departure.table(), departure.key(), departure.wayBack()));
            }
        }
    }

    private void noteIfUnset(SaveNode node, Relation relation) {
        boolean applies = relation.is(Trait.REQUIRED)
                && relation.writesForeignKey()
                && (relation.is(Trait.HIDDEN) || node.edge(relation) != null);
        if (applies && relation.target().id().gather(node.row, relation.column()) == null) {
            unset.add(new Unset(node.table, node.key(), relation));
        }
    }

    int size() {
        return renumberings.size() + unset.size();
    }

    void finish(Session session) {
        unset.forEach(row -> requireSet(session, row));
        renumberings.forEach(list -> list.write(session));
        unset.clear();
        renumberings.clear();
    }

    private static void requireSet(Session session, Unset suspect) {
        Relation relation = suspect.relation;
        @Nullable Object[] row = StoredRows.read(session, suspect.table, suspect.key);
        if (row.length > 0 && relation.target().id().gather(row, relation.column()) == null) {
            throw new DataIntegrityViolationException("Cannot save " + suspect.table.entity.name() + " " + suspect.key
                    + ": its " + relation.name() + " is not optional, and would be null. Give it a "
                    + relation.target().name() + ", or delete it.");
        }
    }
}
