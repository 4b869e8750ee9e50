package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.quote;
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
import io.modelstore.mapping.internal.legacy.LegacyTable;
import io.modelstore.schema.internal.convert.UnknownMembers;
import io.modelstore.store.internal.memory.KnownModels;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Persistable;

/** The SQL for one model table and its link tables, built once. */
public final class TableSql {

    public final EntityType entity;
    /** Its place in the write order: a table comes after those it points to, unless they point back. */
    public final int rank;

    public final String name;

    /** Its name as the database compares it. */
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

    /** Whether the engine numbers its rows, as it does in all tables of our making. */
    public final boolean hasRowIds;

    /** The qualified columns that tell its rows apart and order those that no sort does: the row id, or the key. */
    public final List<String> rowKey;

    /** Where Hibernate counts its ids, or null. */
    public final @Nullable CounterSql counter;

    public final String columns;
    public final RowReader reader;
    public final Keys keys;
    public final PairQueries pairs;
    /** Compares exactly, even where the id is a decimal or a zoned time. */
    public final String keyEquals;

    public final String selectByKey;
    final String existsByKey;
    /** Takes an array of keys. Gives each found key's index, then the rest of its row. */
    public final String selectByKeys;
    /** Like {@link #selectByKeys}, but takes the first and last row id. The index counts from the first. */
    public final String selectByRange;

    public final String deleteByKeys;

    private final SqlDialect dialect;
    private final WriteLocks locks;
    private final boolean legacy;
    private final BulkInsert upsert;
    private final String update;
    private final @Nullable RestrictedUpsert restricted;

    private final IdentityHashMap<Relation, LinkSql> links = new IdentityHashMap<>();
    private final IdentityHashMap<Relation, JoinTableSql> joinTables = new IdentityHashMap<>();

    TableSql(EntityType entity, int rank, LegacyFormats formats, KnownModels known, Models models, Engine engine) {
        this.dialect = engine.dialect();
        this.locks = engine.locks();
        this.keys = new Keys(dialect.keyLists());
        this.pairs = new PairQueries(dialect.keyLists(), formats);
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
        this.reader = readerOf(entity, formats);
        this.columns = reader.select(name);
        LegacyTable ways = formats.find(entity.table());
        this.hasRowIds = ways == null || ways.rowKey().isEmpty();
        List<String> rowKeyNames = rowKeyNames(ways);
        this.rowKey = rowKeyNames.stream().map(column -> name + "." + column).toList();
        this.counter = ways == null || ways.counter() == null ? null : new CounterSql(ways.counter());

        List<String> id = entity.id().columnNames();
        List<String> values =
                entity.columnNames().subList(id.size(), entity.columns().size());
        this.upsert = new BulkInsert(entity.table(), entity.columnNames(), dialect.upsertClause(id, values));
        this.restricted = RestrictedUpsert.isNeededFor(entity) ? new RestrictedUpsert(entity, dialect, legacy) : null;
        this.update = updateOf(values.isEmpty() ? id : values);
        this.keyEquals = entity.id().columns().stream()
                .map(column -> dialect.equalsExactly(name + "." + quote(column.name()), column.codec()))
                .collect(joining(" AND "));
        this.selectByKey = "SELECT " + columns + " FROM " + name + " WHERE " + keyEquals;
        this.existsByKey = "SELECT 1 FROM " + name + " WHERE " + keyEquals;

        KeyLists lists = dialect.keyLists();
        KeyLists.Range range = lists.rangeOfIds("t." + quote(id.get(0)));
        this.selectByKeys = "SELECT " + lists.index() + reader.selectAfterKey("t") + lists.joinedTo(entity.table(), id);
        this.selectByRange = "SELECT " + range.index() + " AS i" + reader.selectAfterKey("t") + " FROM " + name
                + " AS t WHERE " + range.condition();
        this.deleteByKeys = "DELETE FROM " + name + " WHERE " + keys.areIn(name, id);
        for (Relation relation : entity.allRelations()) {
            if (relation.hasJoinTable()) {
                joinTables.put(relation, new JoinTableSql(entity, relation, lists, pairs));
            }
            if (!relation.isForeignKey()) {
                links.put(
                        relation, new LinkSql(entity, relation, readerOf(relation.target(), formats), dialect, pairs));
            }
        }
    }

    private List<String> rowKeyNames(@Nullable LegacyTable ways) {
        if (ways == null || ways.rowKey().isEmpty()) {
            return List.of(dialect.rowIdColumn());
        }
        return ways.rowKey().stream().map(SqlText::quote).toList();
    }

    private RowReader readerOf(EntityType type, LegacyFormats formats) {
        if (formats.isLegacy(type.table())) {
            return dialect.legacyRowReader(type);
        }
        return dialect.rowReader(type);
    }

    /** Takes the values of these columns, and then the key. */
    private String updateOf(List<String> assigned) {
        String assignments =
                assigned.stream().map(column -> quote(column) + " = ?").collect(joining(", "));
        return "UPDATE " + name + " SET " + assignments + " WHERE "
                + Keys.equalsParameters(name, entity.id().columnNames());
    }

    public SqlDialect dialect() {
        return dialect;
    }

    public WriteLocks locks() {
        return locks;
    }

    public void upsert(Session session, List<@Nullable Object[]> rows) {
        if (counter != null) {
            counter.pass(session, rows);
        }
        if (restricted != null) {
            restricted.run(session, rows);
            return;
        }
        if (!legacy) {
            upsert.run(session, rows);
            return;
        }
        // Such a table may have NOT NULL columns that the model lacks, which an upsert checks even for a known row.
        for (@Nullable Object[] row : rows) {
            if (session.update(update, argumentsOfUpdate(row)) == 0) {
                upsert.run(session, Collections.singletonList(row));
            }
        }
    }

    private @Nullable Object[] argumentsOfUpdate(@Nullable Object[] row) {
        int keyWidth = entity.id().width();
        // A row that is all key sets that key, so that the update tells whether the row exists.
        int firstAssigned = keyWidth == row.length ? 0 : keyWidth;
        @Nullable Object[] arguments = Arrays.copyOfRange(row, firstAssigned, row.length + keyWidth);
        System.arraycopy(row, 0, arguments, row.length - firstAssigned, keyWidth);
        return arguments;
    }

    public LinkSql links(Relation relation) {
        return requireNonNull(links.get(relation));
    }

    public JoinTableSql joinTable(Relation relation) {
        return requireNonNull(joinTables.get(relation));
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
