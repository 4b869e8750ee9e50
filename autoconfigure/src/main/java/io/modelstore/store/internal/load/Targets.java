package io.modelstore.store.internal.load;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.sql.LinkSql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What one relation holds for all rows that a {@link TreeLoader} has of its table, as places among the targets' rows. */
final class Targets {

    /** The place of no target. */
    static final int NULL = -1;

    private final Relation relation;
    private final TableRows holders;
    private final TableRows targets;

    /** Whether the targets are built from their rows here, so that those may come along with the links. */
    private final boolean takesRows;

    /** For a foreign key, one for each holder. For a collection, one for each link. */
    private int[] places;

    /** By holder: where its links start in {@link #places}, and how many it has. Empty for a foreign key. */
    private final int[] starts;

    private final int[] counts;
    private int linkCount;

    Targets(Relation relation, TableRows holders, TableRows targets, boolean takesRows) {
        this.relation = relation;
        this.holders = holders;
        this.targets = targets;
        this.takesRows = takesRows;
        this.starts = new int[relation.isMany() ? holders.size() : 0];
        this.counts = new int[starts.length];
        this.places = new int[starts.length];
    }

    boolean hasLinks() {
        return relation.isMany();
    }

    boolean leadsToOwnTable() {
        return holders.equals(targets);
    }

    /** The place of the target that a holder's foreign key names. */
    int placeOf(int holder) {
        return places[holder];
    }

    /** Wants the targets of a foreign key, for the rows that have come since the last time. */
    void followForeignKey(int rows) {
        int followed = places.length;
        places = Arrays.copyOf(places, rows);
        for (int holder = followed; holder < rows; holder++) {
            places[holder] = want(relation.target().id().gather(holders.row(holder), relation.column()));
        }
    }

    private int want(@Nullable Object key) {
        return key == null ? NULL : targets.want(key);
    }

    /** The query for a collection's links, which wants their targets. */
    Session.Read links(Session session) {
        LinkSql sql = holders.table.links(relation);
        KeyLookup lookup = KeyLookup.ofHolders(session, holders.table, holders.keys(), sql);
        boolean bringsRows = takesRows && !sql.readsAlone(holders.size());
        String select = bringsRows ? lookup.selectLinks(sql) : lookup.selectLinksAlone(sql);
        return new Session.Read(select, lookup.arguments, link -> {
            int index = link.getInt(1);
            int holder = lookup.placeOfHolder(index);
            if (holder == KeyLookup.NOT_ASKED) {
                return;
            }
            if (bringsRows && index >= 0) {
                addLink(holder, readTarget(session, link));
            } else {
                addLink(holder, want(targets.table.reader.key(session, link, 2)));
            }
        });
    }

    private int readTarget(Session session, ResultSet link) throws SQLException {
        int place = targets.want(targets.table.reader.joinedKey(session, link, 2));
        if (!targets.has(place)) {
            targets.read(place, session, link, 2 + relation.target().id().width());
        }
        return place;
    }

    /** A holder's links come together, and in order. */
    private void addLink(int holder, int place) {
        if (counts[holder] == 0) {
            starts[holder] = linkCount;
        }
        if (starts[holder] + counts[holder] != linkCount) {
            throw new IllegalStateException("The links in " + relation.links() + " have come out of order");
        }
        if (linkCount == places.length) {
            places = Arrays.copyOf(places, 2 * linkCount);
        }
        places[linkCount++] = place;
        counts[holder]++;
    }

    /** The property's value, once the targets are built. */
    @Nullable
    Object valueOf(int holder, PropertyMapping slot) {
        if (!relation.isMany()) {
            return relation.container().wrap(element(places[holder]));
        }
        if (counts[holder] == 0 && ModelBuilder.isStoredAsNull(slot, holders.row(holder))) {
            return null;
        }
        List<@Nullable Object> elements = new ArrayList<>(counts[holder]);
        for (int link = starts[holder]; link < starts[holder] + counts[holder]; link++) {
            elements.add(element(places[link]));
        }
        return relation.container().assemble(elements, null);
    }

    private @Nullable Object element(int place) {
        if (place == NULL) {
            return null;
        }
        if (relation.is(Relation.Trait.LAZY)) {
            return ModelBuilder.refTo(relation, targets.keys().get(place));
        }
        Object model = targets.model(place);
        if (!relation.elementType().isInstance(model)) {
            throw ModelBuilder.ofOtherType(relation, targets.keys().get(place), model);
        }
        return model;
    }

    /** The keys of a collection's elements. Null for a foreign key, which the row has. */
    Baseline.@Nullable Elements elementsOf(int holder) {
        if (!relation.isMany()) {
            return null;
        }
        @Nullable Object[] keys = new Object[counts[holder]];
        for (int i = 0; i < keys.length; i++) {
            int place = places[starts[holder] + i];
            keys[i] = place == NULL ? null : targets.keys().get(place);
        }
        return new Baseline.Elements(keys, List.of());
    }
}
