package io.modelstore.console.internal.edit;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.schema.internal.RecordedRelation;
import io.modelstore.schema.internal.StoredField;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Checks what a foreign key cannot: that a model can still be loaded through a reference that has been written. */
final class References {

    private static final int MOST_VISITS = 10_000;

    private record Node(String table, List<@Nullable Object> id) {}

    private final Catalog catalog;
    private final List<RecordedRelation> relations;
    private final Map<RecordedRelation, Boolean> twoEnded = new HashMap<>();

    References(Catalog catalog, String holder) {
        this.catalog = catalog;
        this.relations = catalog.relationsOf(holder);
    }

    Optional<RecordedRelation> named(String property) {
        return relations.stream().filter(each -> each.name().equals(property)).findFirst();
    }

    /** For a reference that is about to change. The row is the holder's, or that of the link. */
    void requireReleasable(String property, StoredRow row) {
        named(property).ifPresent(relation -> {
            requireOneEnd(relation);
            if (relation.owned() && !row.get(relation.pairs().targetColumns()).contains(null)) {
                throw Refusals.badValue(property, "owns its " + relation.target() + ". Delete that first");
            }
        });
    }

    /** For a reference that has just been written. */
    void requireLoadable(String property, StoredRow row) {
        RecordedRelation relation = named(property).orElseThrow();
        List<@Nullable Object> target = row.get(relation.pairs().targetColumns());
        StoredRow found = catalog.modelRow(relation.target(), target)
                .orElseThrow(() -> new Refusal(
                        Refusals.BROKEN_CONSTRAINT,
                        "'" + property + "' refers to a missing row of '" + relation.target() + "'. Add that first."));
        requireOneEnd(relation);
        requireSeenSubtype(relation, found, row);
        Node holder = new Node(fold(relation.holder()), row.get(relation.pairs().holderColumns()));
        if (relation.loaded() && mayLead(new Node(fold(relation.target()), target), holder)) {
            throw Refusals.badValue(
                    property,
                    "would close a cycle, which not every class can load. Make that change in the application");
        }
    }

    /** The file does not tell a way back from a Ref, but stored pairs that mirror each other do. */
    void requireOneEnd(RecordedRelation relation) {
        if (twoEnded.computeIfAbsent(relation, this::hasMirror)) {
            throw Refusals.badValue(
                    relation.name(), "is stored at both its ends, which must agree. Change it in the application");
        }
    }

    private boolean hasMirror(RecordedRelation relation) {
        for (RecordedRelation other : catalog.relationsOf(relation.target())) {
            if (other.target().equalsIgnoreCase(relation.holder()) && other.loaded() != relation.loaded()) {
                RecordedRelation forth = relation.loaded() ? relation : other;
                RecordedRelation back = relation.loaded() ? other : relation;
                if (mirrors(forth.pairs(), back.pairs())) {
                    return true;
                }
            }
        }
        return false;
    }

    private boolean mirrors(Pairs forth, Pairs back) {
        String sql = "SELECT max(EXISTS (SELECT 1 FROM " + quote(back.table()) + " AS b WHERE "
                + row("b", back.holderColumns()) + " = " + row("f", forth.targetColumns()) + " AND "
                + row("b", back.targetColumns()) + " = " + row("f", forth.holderColumns()) + ")) FROM "
                + sampleOf(forth) + " AS f";
        return catalog.session.number(sql) == 1;
    }

    /** A property may be declared as one subtype of its target's table. Another row shows that it takes this one. */
    private void requireSeenSubtype(RecordedRelation relation, StoredRow target, StoredRow written) {
        StoredField type = catalog.models
                .model(relation.target())
                .flatMap(ModelRules::subtypeField)
                .orElse(null);
        if (type == null) {
            return;
        }
        Pairs pairs = relation.pairs();
        List<String> key = List.copyOf(written.key().keySet());
        String sql = "SELECT count(*) FROM " + sampleOf(pairs) + " AS f JOIN " + quote(relation.target()) + " AS t ON "
                + row("t", catalog.idOf(relation.target())) + " = " + row("f", pairs.targetColumns())
                + " WHERE t." + quote(type.name()) + " = ? AND " + row("f", key) + " <> ("
                + SqlText.placeholders(key.size()) + ")";
        List<@Nullable Object> arguments = new ArrayList<>();
        arguments.add(target.get(type.name()));
        arguments.addAll(written.key().values());
        if (catalog.session.number(sql, arguments.toArray()) == 0) {
            throw Refusals.badValue(
                    relation.name(),
                    "holds a " + target.get(type.name()) + " in no other row, and the file does not say that it can."
                            + " Make that change in the application");
        }
    }

    private static String sampleOf(Pairs pairs) {
        return "(SELECT * FROM " + quote(pairs.table()) + " WHERE "
                + quote(pairs.targetColumns().get(0)) + " NOT NULL LIMIT " + Catalog.SAMPLE + ")";
    }

    private static String row(String alias, List<String> columns) {
        return columns.stream().map(column -> alias + "." + quote(column)).collect(joining(", ", "(", ")"));
    }

    /** Whether a load of one model would reach another. A graph too large to search counts as if it did. */
    private boolean mayLead(Node start, Node goal) {
        Set<String> leading = tablesLeadingTo(goal.table);
        Set<Node> seen = new HashSet<>(Set.of(start));
        Deque<Node> open = new ArrayDeque<>(seen);
        while (!open.isEmpty() && !seen.contains(goal) && seen.size() <= MOST_VISITS) {
            Node node = open.remove();
            for (RecordedRelation relation : catalog.relationsOf(node.table)) {
                if (relation.loaded() && leading.contains(fold(relation.target()))) {
                    catalog.targets(relation, node.id).stream()
                            .map(id -> new Node(fold(relation.target()), id))
                            .filter(seen::add)
                            .forEach(open::add);
                }
            }
        }
        return !open.isEmpty();
    }

    private Set<String> tablesLeadingTo(String table) {
        Set<String> tables = new HashSet<>(Set.of(table));
        Deque<String> open = new ArrayDeque<>(tables);
        while (!open.isEmpty()) {
            for (RecordedRelation relation : catalog.relationsTo(open.remove())) {
                if (relation.loaded() && tables.add(fold(relation.holder()))) {
                    open.add(fold(relation.holder()));
                }
            }
        }
        return tables;
    }
}
