package io.modelstore.console.internal.edit;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.Objects.requireNonNull;

import io.modelstore.console.internal.read.Budget;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.Query;
import io.modelstore.console.internal.read.Relations;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.database.ForeignKey;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.schema.internal.RecordedRelation;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Finds out, by reading alone, what the delete of a row would do to other rows. */
final class DeleteEffects {

    /** One line of the confirmation. */
    record Effect(String table, String count, String fate, boolean blocks) {}

    private enum Fate {
        DELETED("deleted with it"),
        OWNED("owned by it, and deleted unless another owner remains"),
        CLEARED("kept, with the reference set to NULL"),
        RESET("kept, with the reference set to its default"),
        BLOCKS("in the way: delete or change these first");

        final String words;

        Fate(String words) {
            this.words = words;
        }
    }

    private record Group(String table, Fate fate) {}

    private static final int DEEPEST = 6;
    private static final int MOST_BRANCHES = 200;

    /** False if there may be rows further down than were looked at. */
    boolean isComplete = true;

    private final Sandbox sandbox;
    private final Catalog catalog;
    private final Budget budget = Budget.forPage();
    private final Map<String, List<ForeignKey>> keys = new LinkedHashMap<>();
    /** The conditions that choose each group's rows. */
    private final Map<Group, List<Query>> groups = new LinkedHashMap<>();

    private final Map<String, List<Query>> doomed = new HashMap<>();
    private int branches;

    /** The catalog's transaction must last as long as this is used. */
    DeleteEffects(Sandbox sandbox, Catalog catalog) {
        this.sandbox = sandbox;
        this.catalog = catalog;
        sandbox.database.tables().forEach(table -> keys.put(table.name(), Relations.keysOf(sandbox.database, table)));
    }

    List<Effect> of(String table, StoredRow row) {
        Query root = Query.of(
                TableRows.matching(row.key().keySet()),
                new ArrayList<>(row.key().values()));
        follow(table, root, 0);
        catalog.models
                .links(table)
                .ifPresent(links -> catalog.relationsOf(links.holder().table()).stream()
                        .filter(relation -> relation.owned()
                                && relation.name().equals(links.field().name()))
                        .forEach(relation -> addOwned(relation, root, 0)));
        List<Effect> effects = new ArrayList<>();
        groups.forEach((group, conditions) -> {
            Optional<Long> count = count(group, conditions);
            if (count.orElse(1L) > 0) {
                boolean blocks = group.fate == Fate.BLOCKS && count.isPresent();
                String rows = count.isPresent() ? Cell.rows(count) : "any that refer to it (not counted)";
                effects.add(new Effect(group.table, rows, group.fate.words, blocks));
            }
        });
        return effects;
    }

    private void follow(String table, Query rows, int depth) {
        doomed.computeIfAbsent(fold(table), first -> new ArrayList<>()).add(rows);
        if (depth == DEEPEST || ++branches > MOST_BRANCHES) {
            isComplete = false;
            return;
        }
        keys.forEach((other, itsKeys) -> {
            for (ForeignKey key : itsKeys) {
                if (key.otherTable().equalsIgnoreCase(table)) {
                    add(
                            new Group(other, fateOf(other, key)),
                            among(key.columns(), key.otherColumns(), table, rows),
                            depth);
                }
            }
        });
        for (RecordedRelation relation : catalog.relationsOf(table)) {
            if (relation.owned()) {
                addOwned(relation, among(relation.pairs().holderColumns(), relation.holderId(), table, rows), depth);
            }
        }
    }

    private void addOwned(RecordedRelation relation, Query pairs, int depth) {
        Pairs place = relation.pairs();
        Query children = among(catalog.idOf(relation.target()), place.targetColumns(), place.table(), pairs);
        add(new Group(relation.target(), Fate.OWNED), children, depth);
    }

    private void add(Group group, Query rows, int depth) {
        List<Object> found = new ArrayList<>();
        Query any = rows.within("SELECT 1 FROM " + quote(group.table) + " WHERE ", " LIMIT 1");
        if (sandbox.attempt(any, budget.share(), found::add) && found.isEmpty()) {
            return;
        }
        groups.computeIfAbsent(group, first -> new ArrayList<>()).add(rows);
        if (group.fate == Fate.DELETED || group.fate == Fate.OWNED) {
            follow(group.table, rows, depth + 1);
        }
    }

    private Fate fateOf(String table, ForeignKey key) {
        boolean leavesOwner = catalog.relationsTo(key.otherTable()).stream()
                .filter(RecordedRelation::owned)
                .map(RecordedRelation::pairs)
                .anyMatch(pairs -> pairs.table().equalsIgnoreCase(table)
                        && pairs.targetColumns().containsAll(key.columns()));
        if (leavesOwner) {
            return catalog.models.links(table).isPresent() ? Fate.DELETED : Fate.CLEARED;
        }
        return switch (key.onDelete()) {
            case CASCADE -> Fate.DELETED;
            case SET_NULL -> Fate.CLEARED;
            case SET_DEFAULT -> Fate.RESET;
            case NO_ACTION, RESTRICT -> Fate.BLOCKS;
        };
    }

    private static Query among(List<String> columns, List<String> sources, String table, Query rows) {
        return rows.within(
                "(" + quoteAll(columns) + ") IN (SELECT " + quoteAll(sources) + " FROM " + quote(table) + " WHERE ",
                ")");
    }

    private Optional<Long> count(Group group, List<Query> conditions) {
        Query rows = anyOf(conditions);
        List<Query> deleted = doomed.get(fold(group.table));
        if (deleted != null && group.fate != Fate.DELETED && group.fate != Fate.OWNED) {
            rows = Query.joined(" AND ", List.of(rows, anyOf(deleted).within("", " IS NOT TRUE")));
        }
        List<Long> counts = new ArrayList<>();
        Query query = rows.within("SELECT count(1) FROM " + quote(group.table) + " WHERE ", "");
        sandbox.attempt(query, budget.share(), row -> counts.add((Long) requireNonNull(row[0])));
        return counts.stream().findFirst();
    }

    private static Query anyOf(List<Query> conditions) {
        return Query.joined(") OR (", conditions).within("((", "))");
    }
}
