package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.mapping.internal.legacy.LegacyTable;
import io.modelstore.schema.internal.convert.UnknownMembers;
import io.modelstore.store.internal.memory.KnownModels;
import java.util.BitSet;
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
    /** For a load. Nothing keeps the rows of immutable models, so theirs need not be in stored form. */
    public final RowReader loadReader;

    public final Keys keys;
    public final PairQueries pairs;
    /** Compares exactly, even where the id is a decimal or a zoned time. */
    public final String keyEquals;

    public final String selectByKey;
    final String existsByKey;
    /** Takes an array of keys. Gives each found key's index, then the rest of its row. */
    public final String selectByKeys;
    /** The same, in the order of the keys. */
    public final String selectInOrderOfKeys;

    /** Like {@link #selectByKeys}, but takes the first and last row id. The index counts from the first. */
    public final String selectByRange;

    public final String deleteByKeys;

    private final SqlDialect dialect;
    private final WriteLocks locks;
    private final RowWriter writer;
    private final IdentityHashMap<Relation, LinkSql> links = new IdentityHashMap<>();
    private final IdentityHashMap<Relation, JoinTableSql> joinTables = new IdentityHashMap<>();

    TableSql(EntityType entity, int rank, LegacyFormats formats, KnownModels known, Models models, Engine engine) {
        this.dialect = engine.dialect();
        this.locks = engine.locks();
        KeyLists lists = dialect.keyLists().of(entity.id());
        this.keys = new Keys(lists);
        this.pairs = new PairQueries(lists, formats);
        this.known = known;
        this.folded = SqlText.fold(entity.table());
        this.immutable = TypeTraits.isImmutable(entity);
        this.persistable =
                entity.subtypes().stream().anyMatch(subtype -> Persistable.class.isAssignableFrom(subtype.type()));
        this.recursive = TypeTraits.leadsToItself(entity, slot -> true);
        this.rigidlyRecursive =
                TypeTraits.leadsToItself(entity, slot -> !slot.property().canBeSetLater());
        this.entity = entity;
        this.rank = rank;
        this.name = quote(entity.table());
        this.openJsonSlots = entity.slots()
                .filter(slot -> slot.codec() != null && slot.codec().kind().equals(JsonCodec.KIND))
                .filter(slot -> UnknownMembers.canOccurIn(models, slot.property()))
                .toList();
        this.reader = readerOf(entity, formats);
        this.loadReader = immutable ? reader.forBuilding() : reader;
        this.columns = reader.select(name);
        LegacyTable ways = formats.find(entity.table());
        this.hasRowIds = ways == null || ways.rowKey().isEmpty();
        List<String> rowKeyNames = rowKeyNames(ways);
        this.rowKey = rowKeyNames.stream().map(column -> name + "." + column).toList();
        this.counter = ways == null || ways.counter() == null ? null : new CounterSql(ways.counter());

        List<String> id = entity.id().columnNames();
        this.writer = dialect.rowWriter(entity, formats);
        this.keyEquals = Keys.equalsExactly(dialect, entity);
        this.selectByKey = "SELECT " + columns + " FROM " + name + " WHERE " + keyEquals;
        this.existsByKey = "SELECT 1 FROM " + name + " WHERE " + keyEquals;

        this.selectByKeys = "SELECT " + lists.index() + reader.selectAfterKey("t") + lists.joinedTo(entity.table(), id);
        this.selectInOrderOfKeys = selectByKeys + lists.inListOrder("t." + quote(id.get(0)));
        KeyLists.Range range = lists.rangeOfIds("t." + quote(id.get(0)));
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
            return List.of(dialect.rowIdColumn(entity));
        }
        return ways.rowKey().stream().map(SqlText::quote).toList();
    }

    private RowReader readerOf(EntityType type, LegacyFormats formats) {
        if (formats.isLegacy(type.table())) {
            return dialect.legacyRowReader(type);
        }
        return dialect.rowReader(type);
    }

    public @Nullable Object[] newRow() {
        return new Object[entity.columns().size()];
    }

    public SqlDialect dialect() {
        return dialect;
    }

    public WriteLocks locks() {
        return locks;
    }

    /** The rows at the marked places must replace no other. */
    public void upsert(Session session, List<@Nullable Object[]> rows, BitSet newRows) {
        if (counter != null) {
            counter.pass(session, rows);
        }
        locks.noteIds(session, this, rows);
        writer.upsert(session, rows, newRows);
    }

    public LinkSql links(Relation relation) {
        return requireNonNull(links.get(relation));
    }

    public JoinTableSql joinTable(Relation relation) {
        return requireNonNull(joinTables.get(relation));
    }

    /** Sets some columns of one row, by their index. */
    public void update(Session session, Object key, Map<Integer, @Nullable Object> values) {
        writer.update(session, key, values);
    }

    /** See {@link RowWriter#updateAll}. */
    public void updateAll(Session session, List<Integer> indexes, Map<Object, Map<Integer, @Nullable Object>> rows) {
        writer.updateAll(session, indexes, rows);
    }

    /** The column with this index, if the engine has a type of its own for it. */
    public @Nullable TypedValue typedValue(int index) {
        Column column = entity.columns().get(index);
        return dialect.typedValue(entity, index, name + "." + quote(column.name()));
    }

    /** See {@link RowWriter#requireStorableKey}. */
    public void requireStorableKey(@Nullable Object[] row) {
        writer.requireStorableKey(row);
    }

    /** See {@link RowWriter#placeholder}. */
    public Object placeholder(int column, long random) {
        return writer.placeholder(column, random);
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
