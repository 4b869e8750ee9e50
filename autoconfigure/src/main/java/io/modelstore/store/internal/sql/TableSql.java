package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static io.modelstore.connection.internal.text.SqlText.quoteAll;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.BulkInsert;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.schema.internal.convert.UnknownMembers;
import io.modelstore.store.internal.memory.KnownModels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Persistable;

/** The SQL for one model table and its link tables, built once. */
public final class TableSql {

    public final EntityType entity;
    /** Its place in the write order: a table comes after those it points to, unless they point back. */
    public final int rank;

    public final String name;

    /** Its name as SQLite compares it. */
    public final String folded;

    public final KnownModels known;

    /** The JSON properties that can hold members which their classes do not know. */
    public final List<PropertyMapping> openJsonSlots;

    /** Whether its models cannot be edited in place. */
    public final boolean immutable;

    /** Whether its models may say by themselves that they are new. */
    public final boolean persistable;

    /** Whether its rows can lead to others of this table. */
    public final boolean recursive;

    /** Whether its rows could form a cycle that cannot be built. */
    public final boolean rigidlyRecursive;

    public final String columns;
    public final RowReader reader;
    /** The columns that compare by value only under a collation, as a select list; or nothing. */
    public final String collatedColumns;
    /** Compares exactly, even where the id is a decimal or a zoned time. */
    public final String keyEquals;

    public final String selectByKey;
    final String existsByKey;
    /** Takes an array of keys. Gives each found key's index, then the rest of its row. */
    public final String selectByKeys;
    /** Like {@link #selectByKeys}, but takes the first and last row id. The index counts from the first. */
    public final String selectByRange;

    public final String deleteByKeys;

    private final boolean legacy;
    private final BulkInsert upsert;
    private final String update;
    private final IdentityHashMap<Relation, LinkSql> links = new IdentityHashMap<>();

    TableSql(EntityType entity, int rank, LegacyFormats formats, KnownModels known, Models models) {
        this.known = known;
        this.folded = SqlText.fold(entity.table());
        this.immutable = TypeTraits.isImmutable(entity);
        this.persistable =
                entity.subtypes().stream().anyMatch(subtype -> Persistable.class.isAssignableFrom(subtype.type()));
        this.recursive = TypeTraits.leadsToItself(entity, slot -> true);
        this.rigidlyRecursive =
                TypeTraits.leadsToItself(entity, slot -> !slot.property().canBeSetLater());
        this.legacy = formats.isLegacy(entity.table());
        this.entity = entity;
        this.rank = rank;
        this.name = quote(entity.table());
        this.openJsonSlots = entity.slots()
                .filter(slot -> slot.codec() != null && slot.codec().kind().equals(JsonCodec.KIND))
                .filter(slot -> UnknownMembers.canOccurIn(models, slot.property()))
                .toList();
        this.reader = new RowReader(entity, legacy);
        this.columns = reader.select(name, 0);
        List<String> id = entity.id().columnNames();
        this.upsert = new BulkInsert(entity.table(), entity.columnNames(), onConflict(id));
        this.collatedColumns = entity.columns().stream()
                .filter(column -> !Comparisons.collation(column.codec()).isEmpty())
                .map(column -> name + "." + quote(column.name()) + Comparisons.collation(column.codec()) + " AS "
                        + quote(column.name()))
                .collect(joining(", "));
        this.keyEquals = entity.id().columns().stream()
                .map(column -> name + "." + quote(column.name()) + " = ?"
                        + (Comparisons.collation(column.codec()).isEmpty() ? "" : " COLLATE BINARY"))
                .collect(joining(" AND "));
        this.selectByKey = "SELECT " + columns + " FROM " + name + " WHERE " + keyEquals;
        // Numbered parameters let it take a row as it is, with the id first.
        this.update = IntStream.range(
                                id.size() == entity.columns().size() ? 0 : id.size(),
                                entity.columns().size())
                        .mapToObj(i -> quote(entity.columnNames().get(i)) + " = ?" + (i + 1))
                        .collect(joining(", ", "UPDATE " + name + " SET ", " WHERE "))
                + IntStream.range(0, id.size())
                        .mapToObj(i -> name + "." + quote(id.get(i)) + " = ?" + (i + 1))
                        .collect(joining(" AND "));
        this.existsByKey = "SELECT 1 FROM " + name + " WHERE " + keyEquals;
        this.selectByKeys = "SELECT j.key" + reader.selectAfterKey("t") + Keys.joinedTo(entity.table(), id);
        String rowId = "t." + quote(id.get(0));
        this.selectByRange = "SELECT " + rowId + " - ?1 AS i" + reader.selectAfterKey("t") + " FROM " + name
                + " AS t WHERE " + rowId + " BETWEEN ?1 AND ?2";
        this.deleteByKeys = "DELETE FROM " + name + " WHERE " + Keys.areIn(name, id);
        entity.allRelations().stream()
                .filter(Relation::isMany)
                .forEach(relation -> links.put(
                        relation,
                        new LinkSql(
                                entity,
                                relation,
                                new RowReader(
                                        relation.target(),
                                        formats.isLegacy(relation.target().table())))));
    }

    public void upsert(Session session, List<@Nullable Object[]> rows) {
        if (!legacy) {
            upsert.run(session, rows);
            return;
        }
        // Such a table may have NOT NULL columns that the model lacks, which an upsert checks even for a known row.
        for (@Nullable Object[] row : rows) {
            if (session.update(update, row) == 0) {
                upsert.run(session, Collections.singletonList(row));
            }
        }
    }

    public LinkSql links(Relation relation) {
        return requireNonNull(links.get(relation));
    }

    /** An update in place, since REPLACE would delete the row first. An unchanged row is left alone. */
    private String onConflict(List<String> id) {
        List<String> values =
                entity.columnNames().subList(id.size(), entity.columns().size());
        String conflict = " ON CONFLICT (" + quoteAll(id) + ") DO ";
        if (values.isEmpty()) {
            return conflict + "NOTHING";
        }
        String assignments = values.stream()
                .map(column -> quote(column) + " = excluded." + quote(column))
                .collect(joining(", "));
        String given = values.stream()
                .map(column -> "excluded." + quote(column) + " COLLATE BINARY")
                .collect(joining(", "));
        return conflict + "UPDATE SET " + assignments + " WHERE (" + qualifyAll("t", values) + ") IS NOT (" + given
                + ")";
    }

    /** Sets some columns of one row, by their index. */
    public void update(Session session, Object key, Map<Integer, @Nullable Object> values) {
        String assignments = values.keySet().stream()
                .map(column -> quote(entity.columns().get(column).name()) + " = ?")
                .collect(joining(", "));
        List<@Nullable Object> arguments = new ArrayList<>(values.values());
        arguments.addAll(Arrays.asList(entity.id().arguments(key)));
        session.update("UPDATE " + name + " SET " + assignments + " WHERE " + keyEquals, arguments.toArray());
    }

    public RowId rowId(Object key) {
        return new RowId(folded, key);
    }

    /** Whether the column is part of a foreign key. */
    public boolean isReference(int column) {
        return entity.relations().stream()
                .anyMatch(relation -> !relation.isMany()
                        && column >= relation.column()
                        && column < relation.column() + relation.target().id().width());
    }

    public boolean hasRow(Session session, Object key) {
        return session.number(existsByKey, entity.id().arguments(key)) == 1;
    }
}
