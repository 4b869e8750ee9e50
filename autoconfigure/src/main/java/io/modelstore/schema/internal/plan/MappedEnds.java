package io.modelstore.schema.internal.plan;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.Objects.requireNonNull;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Pairs;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.LinkColumns;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Carries a collection's elements over when it gains or loses {@code @MappedBy}, and with that the place they are kept in. */
final class MappedEnds {

    private MappedEnds() {}

    /** The step that moves the pairs of a link table, which is being retired, to the other end of a mapped collection. */
    static Runnable fromLinks(Session session, EntityType holder, StoredField before, Relation mapped) {
        String otherEnd = requireNonNull(holder.twoWayOf(mapped)).memberEnd().name();
        // One that comes out of retirement holds what was true when it left.
        boolean stale = TableRecords.fieldsOf(session, mapped.target().table())
                .anyMatch(field -> field.retired() && field.name().equals(otherEnd));
        return () -> move(session, holder, before, mapped, stale);
    }

    private static void move(
            Session session, EntityType holder, StoredField before, Relation mapped, boolean otherEndIsStale) {
        Pairs links = new Pairs(
                before.links(holder.table()),
                LinkColumns.ofHolder(holder),
                mapped.target().id().referringNames("target"));
        Pairs otherEnd = holder.pairsOf(mapped);
        Relation wayBack = requireNonNull(holder.twoWayOf(mapped)).memberEnd();
        if (wayBack.hasJoinTable()) {
            requireEmpty(session, holder, mapped, links);
        } else if (wayBack.isMany()) {
            if (otherEndIsStale) {
                session.update("DELETE FROM " + quote(otherEnd.table()));
            }
            append(session, links.reversed(), otherEnd.reversed());
            countLinks(session, mapped.target(), wayBack);
        } else {
            String update = "UPDATE " + quote(otherEnd.table()) + " AS m SET (" + quoteAll(otherEnd.holderColumns())
                    + ") = (SELECT " + qualifyAll("t", links.holderColumns()) + " FROM " + quote(links.table())
                    + " AS t WHERE " + same("t", links.targetColumns(), "m", otherEnd.targetColumns()) + " LIMIT 1)";
            if (!otherEndIsStale) {
                update += " WHERE m." + quote(otherEnd.holderColumns().get(0)) + " IS NULL";
            }
            session.update(update);
        }
        List<String> lost = Disagreements.unmatched(session, links, List.of(otherEnd), "%s holds %s");
        if (!lost.isEmpty()) {
            throw new SchemaMismatchException(
                    holder.name() + "." + mapped.name()
                            + " has become @MappedBy, but these elements have another holder too,"
                            + " and can keep only one: " + String.join("; ", lost) + ".",
                    "Remove @MappedBy, or take those elements out of all but one holder first.");
        }
        session.update("DELETE FROM " + quote(links.table()));
    }

    private static void requireEmpty(Session session, EntityType holder, Relation mapped, Pairs links) {
        if (Rows.exist(session, links.table())) {
            throw new SchemaMismatchException(
                    holder.name() + "." + mapped.name() + " is now kept in a join table, but table " + links.table()
                            + " still has its links.",
                    "Add a Migration bean that moves them to table "
                            + holder.pairsOf(mapped).table() + ".");
        }
    }

    /** The other end of a collection that the file knows as mapped, or null. */
    static @Nullable StoredField formerOtherEnd(Session session, EntityType holder, ModelField field) {
        if (!field.stored().hasLinks()) {
            return null;
        }
        return TableRecords.fieldsOf(session, field.stored().target())
                .filter(other -> !other.retired() && other.target().equalsIgnoreCase(holder.table()))
                .filter(other -> field.name().equals(other.mappedAs())
                        || (other.mappedAs() != null && field.aliases().contains(other.mappedAs())))
                .findFirst()
                .orElse(null);
    }

    /** Fills the new link table of a collection that was mapped. */
    static void toLinks(Session session, EntityType holder, Relation relation, StoredField otherEnd) {

        if (relation.mapKey() != null) {
            throw new SchemaMismatchException(
                    holder.name() + "." + relation.name()
                            + " was @MappedBy and has become a map, whose keys cannot be made up.",
                    "Keep it a list or set, or give the map another name.");
        }
        append(session, pairsIn(otherEnd, holder, relation.target()), holder.pairsOf(relation));
        countLinks(session, holder, relation);
    }

    /** Where the members' end keeps the relation, as seen from the holder. */
    private static Pairs pairsIn(StoredField memberEnd, EntityType holder, EntityType member) {
        if (memberEnd.hasLinks()) {
            return new Pairs(
                    memberEnd.links(member.table()),
                    holder.id().referringNames("target"),
                    LinkColumns.ofHolder(member));
        }
        List<String> holderColumns = LinkColumns.inOrder(
                memberEnd.columns(), memberEnd.name(), holder.id().columnNames());
        return new Pairs(member.table(), holderColumns, member.id().columnNames());
    }

    /** Adds the pairs that a link table lacks behind each holder's last link, in the order of the targets' ids. */
    private static void append(Session session, Pairs from, Pairs links) {
        String holders = qualifyAll("t", from.holderColumns());
        String targets = qualifyAll("t", from.targetColumns());
        String ofHolder = " FROM " + quote(links.table()) + " AS l WHERE "
                + same("l", links.holderColumns(), "t", from.holderColumns());
        session.update("INSERT INTO " + quote(links.table()) + " (" + quoteAll(links.holderColumns()) + ", "
                + quoteAll(links.targetColumns()) + ", position) SELECT " + holders + ", " + targets
                + ", (SELECT coalesce(max(l.position), -1)" + ofHolder + ") + row_number() OVER (PARTITION BY "
                + holders
                + " ORDER BY " + targets + ") FROM " + quote(from.table()) + " AS t WHERE t."
                + quote(from.holderColumns().get(0))
                + " IS NOT NULL AND t." + quote(from.targetColumns().get(0)) + " IS NOT NULL AND NOT EXISTS (SELECT 1"
                + ofHolder + " AND "
                + same("l", links.targetColumns(), "t", from.targetColumns()) + ") GROUP BY " + holders + ", "
                + targets);
    }

    private static void countLinks(Session session, EntityType holder, Relation relation) {
        session.update("UPDATE " + quote(holder.table()) + " AS t SET " + quote(relation.name())
                + " = (SELECT count(*) FROM " + quote(relation.links()) + " AS l WHERE "
                + same("l", LinkColumns.ofHolder(holder), "t", holder.id().columnNames()) + ")");
    }

    private static String same(String alias, List<String> columns, String otherAlias, List<String> otherColumns) {
        return "(" + qualifyAll(alias, columns) + ") = (" + qualifyAll(otherAlias, otherColumns) + ")";
    }
}
