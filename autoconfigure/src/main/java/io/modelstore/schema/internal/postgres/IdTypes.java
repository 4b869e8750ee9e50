package io.modelstore.schema.internal.postgres;

import static io.modelstore.connection.internal.postgres.PostgresNames.physical;
import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.schema.internal.TablePlan;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Gives an id the native type of its new Java type, which keeps every value, and does so wherever the id is held. */
final class IdTypes {
    private final Session session;
    private final Set<CatalogKey> dropped = new LinkedHashSet<>();

    private IdTypes(Session session) {
        this.session = session;
    }

    /** Adds the step, if there is one to take. The columns still have their old names. */
    static void plan(Session session, TablePlan plan) {
        if (plan.legacy) {
            return;
        }

        CatalogTable table = CatalogTable.of(session, plan.entity.table());
        for (NativeColumn part : idOf(plan.entity)) {
            String name = plan.renames.entrySet().stream()
                    .filter(rename -> rename.getValue().name().equals(part.name()))
                    .map(rename -> rename.getKey().name())
                    .findFirst()
                    .orElse(part.name());
            if (differs(table, part.named(name))) {
                plan.blockingStep(
                        "give " + part.name() + " the type " + part.type().sql());
            }
        }
    }

    static void apply(Session session, TablePlan plan) {
        if (plan.legacy || plan.create) {
            return;
        }

        IdTypes change = new IdTypes(session);
        CatalogTable table = CatalogTable.of(session, plan.entity.table());
        idOf(plan.entity).stream().filter(part -> differs(table, part)).forEach(part -> change.retype(table, part));
        change.dropped.forEach(key -> key.restore(session));
    }

    private static List<NativeColumn> idOf(EntityType entity) {
        return NativeColumn.ofKey(entity.id().columnNames(), entity.id());
    }

    private static boolean differs(CatalogTable table, NativeColumn part) {
        return !table.column(part.name())
                .orElseThrow()
                .declaredType()
                .equals(part.type().sql());
    }

    private void retype(CatalogTable table, NativeColumn column) {
        String name = physical(column.name());
        List<CatalogKey> keys = CatalogKey.to(session, table).stream()
                .filter(key -> key.local() && key.targetColumns().contains(name))
                .toList();
        for (CatalogKey key : keys) {
            dropped.add(key);
            key.drop(session);
        }

        ColumnChanges.retype(session, quote(table.name()), column);
        for (CatalogKey key : keys) {
            NativeColumn holder =
                    column.named(key.columns().get(key.targetColumns().indexOf(name)));
            retype(CatalogTable.of(session, key.table()), holder);
        }
    }
}
