package io.modelstore.store.internal.write;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.plan.LinkEdit;
import io.modelstore.store.internal.sql.KeyLists;
import io.modelstore.store.internal.sql.LinkSql;
import io.modelstore.store.internal.sql.TableSql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Does what {@link LinkChanges#apply} does, for many holders with the same few statements. */
final class LinkEditGroup {
    private final Session session;
    private final TableSql table;
    private final Relation relation;
    private final LinkSql sql;
    private final Pairs pairs;
    private final IdType holderId;

    /** By holder. */
    private final Map<Object, LinkEdit> edits;

    private final Map<Object, Long> growth = new HashMap<>();

    LinkEditGroup(Session session, TableSql table, Relation relation, Map<Object, LinkEdit> edits) {
        this.session = session;
        this.table = table;
        this.relation = relation;
        this.sql = table.links(relation);
        this.pairs = table.entity.pairsOf(relation);
        this.holderId = table.entity.id();
        this.edits = edits;
    }

    void write(TableSql targets) {
        table.locks().lockRows(session, table, edits.keySet());
        edits.forEach((holder, edit) -> growth.put(holder, (long) edit.joining().size()));
        deleteLeaving(targets);
        appendJoining();
        updateSizes();
    }

    private void deleteLeaving(TableSql targets) {
        Set<Object> leaving = new LinkedHashSet<>();
        edits.values().forEach(edit -> leaving.addAll(edit.leaving()));
        // With the position behind the holder's key, each pair tells the place of its link.
        List<String> placeColumns = new ArrayList<>(pairs.holderColumns());
        placeColumns.add("position");
        Pairs places = new Pairs(pairs.table(), placeColumns, pairs.targetColumns());
        List<@Nullable Object[]> rows = new ArrayList<>();
        targets.pairs.forEachByTarget(session, places, leaving, (place, target) -> {
            @Nullable Object[] row = ((List<?>) place).toArray();
            Object holder = requireNonNull(holderId.gather(row, 0));
            LinkEdit edit = edits.get(holder);
            if (edit != null && edit.leaving().contains(target)) {
                rows.add(row);
                growth.merge(holder, -1L, Long::sum);
            }
        });
        sql.writer.delete(session, rows);
    }

    private void appendJoining() {
        List<Object> holders = List.copyOf(edits.keySet());
        KeyLists lists = table.dialect().keyLists().of(holderId);
        String nextPositions = "SELECT " + lists.index() + ", (SELECT coalesce(max(t.position), -1) + 1 FROM "
                + quote(pairs.table()) + " AS t WHERE " + lists.matches(pairs.holderColumns()) + ")"
                + lists.from(pairs.table(), pairs.holderColumns());
        IdType targetId = relation.target().id();
        List<@Nullable Object[]> rows = new ArrayList<>();
        session.forEachRow(nextPositions, new Object[] {lists.argument(holders)}, next -> {
            Object holder = holders.get(next.getInt(1));
            long position = next.getLong(2);
            for (Object target : requireNonNull(edits.get(holder)).joining()) {
                @Nullable Object[] row = new Object[holderId.width() + 2 + targetId.width()];
                holderId.spread(holder, row, 0);
                row[holderId.width()] = position++;
                targetId.spread(target, row, holderId.width() + 2);
                rows.add(row);
            }
        });
        sql.writer.insert(session, rows);
    }

    private void updateSizes() {
        Map<Long, List<Object>> byGrowth = new TreeMap<>();
        growth.forEach((holder, more) ->
                byGrowth.computeIfAbsent(more, first -> new ArrayList<>()).add(holder));
        String update =
                LinkChanges.updateOfSize(table, relation) + table.keys.areIn(table.name, holderId.columnNames());
        byGrowth.forEach((more, holders) -> session.update(update, more, more, table.keys.argument(holders)));
    }
}
