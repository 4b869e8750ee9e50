package io.modelstore.store.internal.plan;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.sql.Link;
import io.modelstore.store.internal.sql.RowId;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.sql.TableSql;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Saves round trips: what one model of a save asks about its rows is read for the coming models too. An answer is null
 * where the database has to be asked after all, because the key was not expected or the save has changed its row since.
 */
final class LookAhead {

    private enum Kind {
        ROW,
        EXISTS,
        LINKS,
        HOLDERS
    }

    private record Question(Kind kind, TableSql table, String relation, boolean locked) {}

    private final Session session;
    private final TableGraph graph;
    private final Postponed postponed;
    private final Supplier<ExpectedKeys> scout;

    /** Null until the first question, which many saves never ask. */
    private @Nullable ExpectedKeys expected;

    private final Map<Question, Map<Object, ?>> answers = new HashMap<>();
    private final Set<TableSql> lockedTables = new HashSet<>();

    /** The last node that was queued for each row, since the first question. */
    private final Map<RowId, SaveNode> writers = new HashMap<>();

    /** The rows that those nodes refer to. */
    private final Set<RowId> targets = new HashSet<>();

    /** Whether the model in hand has locked a row by itself. It must then see what it may have waited for. */
    private boolean hasOwnLock;

    /** The scout must leave no write waiting. */
    LookAhead(Session session, TableGraph graph, Postponed postponed, Supplier<ExpectedKeys> scout) {
        this.session = session;
        this.graph = graph;
        this.postponed = postponed;
        this.scout = scout;
    }

    void startModel() {
        hasOwnLock = false;
    }

    void forgetAnswers() {
        answers.clear();
    }

    void noteOwnLock() {
        hasOwnLock = true;
    }

    void noteQueued(SaveNode node) {
        if (expected == null) {
            return;
        }
        writers.put(node.rowId(), node);
        @Nullable Object[] row = node.row;
        if (!node.writesRow) {
            row = new Object[node.table.entity.columns().size()];
            for (Map.Entry<Integer, @Nullable Object> column : node.patch.entrySet()) {
                row[column.getKey()] = column.getValue();
            }
        }
        for (Relation relation : node.table.entity.relations()) {
            if (!relation.isMany()) {
                noteTarget(relation, relation.target().id().gather(row, relation.column()));
            }
        }
        node.links.forEach((relation, links) -> links.forEach(link -> noteTarget(relation, link.target())));
        node.linkEdits.forEach(edit -> edit.joining().forEach(key -> noteTarget(edit.relation(), key)));
    }

    private void noteTarget(Relation relation, @Nullable Object key) {
        if (key != null) {
            targets.add(graph.of(relation.target()).rowId(key));
        }
    }

    @Nullable
    Boolean exists(TableSql table, Object key) {
        Question question = new Question(Kind.EXISTS, table, "", /* locked= */ false);
        Boolean exists = answer(question, table, key, keys -> ManyRows.exist(session, table, keys));
        // A save deletes nothing before its end, but it may have inserted the row.
        if (Boolean.FALSE.equals(exists) && isChanged(table, key)) {
            return null;
        }
        return exists;
    }

    /** The stored row, or an empty array. */
    @Nullable
    Object @Nullable [] row(TableSql table, Object key, boolean locked) {
        if (isChanged(table, key)) {
            return null;
        }
        Question question = new Question(Kind.ROW, table, "", locked);
        @Nullable Object[] row = answer(question, table, key, keys -> ManyRows.read(session, table, keys));
        return row == null || isChanged(table, key) ? null : row.clone();
    }

    @Nullable
    List<Link> links(TableSql table, Relation relation, Object holder, boolean locked) {
        if (isChanged(table, holder)) {
            return linksAsQueued(table, relation, holder, locked);
        }
        TableSql targetTable = graph.of(relation.target());
        Question question = new Question(Kind.LINKS, table, relation.name(), locked);
        List<Link> links = answer(question, table, holder, keys -> {
            Map<Object, List<Link>> read = ManyRows.links(session, table, relation, keys);
            read.values().forEach(held -> expected().metIn(targetTable).addAll(Link.targetsOf(held)));
            return read;
        });
        if (links == null || isChanged(table, holder)) {
            return null;
        }
        if (relation.is(Relation.Trait.MAPPED)
                && mayHaveOtherHolders(table, holder, targetTable, Link.targetsOf(links))) {
            return null;
        }
        return List.copyOf(links);
    }

    /** A reference that the save has written whole needs no reading, if the column takes what it is given. */
    private @Nullable List<Link> linksAsQueued(TableSql table, Relation relation, Object holder, boolean locked) {
        SaveNode writer = writers.get(table.rowId(holder));
        if (locked || writer == null || !writer.writesRow || !relation.writesForeignKey() || table.entity.hasRules()) {
            return null;
        }
        Object target = relation.target().id().gather(writer.row, relation.column());
        return target == null ? List.of() : List.of(new Link(target, null));
    }

    @Nullable
    List<Object> holders(TableSql table, Relation relation, TableSql targetTable, Object target) {
        Question question = new Question(Kind.HOLDERS, table, relation.name(), /* locked= */ false);
        List<Object> holders = answer(question, targetTable, target, keys -> {
            Map<Object, List<Object>> read = ManyRows.holders(session, table, relation, targetTable, keys);
            read.values().forEach(expected().metIn(table)::addAll);
            return read;
        });
        if (holders == null || mayHaveOtherHolders(targetTable, target, table, holders)) {
            return null;
        }
        return holders;
    }

    /** Whether the save may have added to the rows that refer to this one, or taken one of them away. */
    private boolean mayHaveOtherHolders(TableSql table, Object key, TableSql holderTable, Iterable<Object> holders) {
        for (Object holder : holders) {
            if (isChanged(holderTable, holder)) {
                return true;
            }
        }
        return targets.contains(table.rowId(key));
    }

    private boolean isChanged(TableSql table, Object key) {
        RowId row = table.rowId(key);
        return writers.containsKey(row) || postponed.has(row);
    }

    private ExpectedKeys expected() {
        if (expected == null) {
            expected = scout.get();
        }
        return expected;
    }

    /** Reads the answers for all expected keys of the table that have none yet. */
    @SuppressWarnings("unchecked")
    private <V> @Nullable V answer(
            Question question, TableSql table, Object key, Function<List<Object>, Map<Object, V>> read) {
        Set<Object> keys =
                question.locked ? expected().changedIn(table) : expected().metIn(table);
        if (!keys.contains(key) || (hasOwnLock && !isHeldStill(question))) {
            return null;
        }
        if (question.locked && lockedTables.add(table)) {
            table.locks().lockRows(session, table, keys);
            // Whoever had these rows may have changed others too.
            answers.keySet().removeIf(earlier -> !isHeldStill(earlier));
        }
        Map<Object, V> known = (Map<Object, V>) answers.computeIfAbsent(question, first -> new HashMap<>());
        if (!known.containsKey(key)) {
            known.putAll(read.apply(
                    keys.stream().filter(other -> !known.containsKey(other)).toList()));
        }
        return known.get(key);
    }

    /** Whether the lock alone keeps other writers from changing the answer. A mapped end is other rows. */
    private static boolean isHeldStill(Question question) {
        return question.locked
                && question.table.entity.allRelations().stream()
                        .noneMatch(end -> end.name().equals(question.relation) && end.is(Relation.Trait.MAPPED));
    }
}
