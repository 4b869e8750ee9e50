package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.postgres.PostgresSession;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.Column;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import io.modelstore.store.internal.sql.Keys;
import io.modelstore.store.internal.sql.RowWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Writes any number of rows with one statement, in the order of their keys. */
final class PostgresRowWriter implements RowWriter {

    private final EntityType entity;
    private final List<NativeColumn> columns;
    private final int[] datesInKey;
    private final AtomicLong placeholders = new AtomicLong();
    private final Map<List<Integer>, ColumnUpdate> updates = new ConcurrentHashMap<>();
    private final GivenRows given;
    private final GivenRows.Statement ofSorted;
    private final GivenRows.Statement insert;
    private final GivenRows.Statement insertUnlessTaken;

    /** Null if the table has no row ids, so that the order of insertion means nothing. */
    private final GivenRows.@Nullable Statement ofUnsorted;

    /** Null unless the table is ours, and its id an integer. */
    private final @Nullable Appender appender;

    PostgresRowWriter(EntityType entity, boolean legacy) {
        this.entity = entity;
        this.columns = NativeColumn.allOf(entity);
        this.given = new GivenRows(
                columns, (row, column, reason) -> refusal(entity, entity.id().gather(row, 0), column, reason));
        this.datesInKey = IntStream.range(0, entity.id().width())
                .filter(column -> columns.get(column).type() == NativeType.DATE)
                .toArray();
        UpsertSql sql = new UpsertSql(entity, columns, given, legacy);
        this.insert = sql.ofNew(/* skipTaken= */ false);
        this.insertUnlessTaken = sql.ofNew(/* skipTaken= */ true);
        this.ofSorted = sql.ofSorted();
        this.ofUnsorted = legacy || entity.id().isInteger() ? null : sql.ofUnsorted();
        this.appender = entity.id().isInteger() && !legacy ? new Appender(entity, given, insert) : null;
    }

    @Override
    public void upsert(Session session, List<@Nullable Object[]> rows) {
        IdType id = entity.id();
        if (KeyOrder.isAscending(rows, id.width())) {
            upsertSorted(session, rows);
            return;
        }
        List<@Nullable Object[]> distinct = KeyOrder.distinct(rows, id);
        if (ofUnsorted != null) {
            given.run(session, ofUnsorted, distinct);
            return;
        }
        distinct.sort((left, right) -> KeyOrder.compare(left, right, id.width()));
        upsertSorted(session, distinct);
    }

    private void upsertSorted(Session session, List<@Nullable Object[]> rows) {
        if (!append(session, rows)) {
            given.run(session, ofSorted, rows);
        }
    }

    private boolean append(Session session, List<@Nullable Object[]> rows) {
        return appender != null && appender.append((PostgresSession) session, rows);
    }

    /**
     * Rows keep their order where it tells the order of insertion, or where one may refer to another. Elsewhere, two
     * statements take them all.
     */
    @Override
    public void upsert(Session session, List<@Nullable Object[]> rows, BitSet newRows) {
        if (!entity.id().isInteger() || refersToItself()) {
            for (int start = 0; start < rows.size(); ) {
                boolean areNew = newRows.get(start);
                int next = areNew ? newRows.nextClearBit(start) : newRows.nextSetBit(start);
                int end = next < 0 ? rows.size() : next;
                write(session, rows.subList(start, end), areNew);
                start = end;
            }
            return;
        }
        List<@Nullable Object[]> added = new ArrayList<>();
        List<@Nullable Object[]> others = new ArrayList<>();
        for (int i = 0; i < rows.size(); i++) {
            (newRows.get(i) ? added : others).add(rows.get(i));
        }
        write(session, added, /* areNew= */ true);
        write(session, others, /* areNew= */ false);
    }

    private boolean refersToItself() {
        return entity.relations().stream()
                .anyMatch(relation -> !relation.isMany() && relation.target().equals(entity));
    }

    private void write(Session session, List<@Nullable Object[]> rows, boolean areNew) {
        if (rows.isEmpty()) {
            return;
        }
        if (!areNew) {
            upsert(session, rows);
            return;
        }
        if (append(session, rows)) {
            return;
        }
        PostgresSession writer = (PostgresSession) session;
        if (writer.holdsWritesBack()) {
            given.run(session, insert, rows);
        } else if (given.run(session, insertUnlessTaken, rows) < rows.size()) {
            throw writer.lostRace("Cannot save " + entity + ": another writer has just stored a row under the id of a"
                    + " new model, and that row was left as it is. Run the transaction again.");
        }
    }

    /** An id is looked up before it is written, and the lookup would not name the property. */
    @Override
    public void requireStorableKey(@Nullable Object[] row) {
        for (int column : datesInKey) {
            try {
                columns.get(column).encode(row[column]);
            } catch (BadValueException reason) {
                throw refusal(entity, null, column, reason);
            }
        }
    }

    /** Random numbers of a small range would clash with each other, so those count down from the largest. */
    @Override
    public Object placeholder(int column, long random) {
        return switch (columns.get(column).type()) {
            case SMALLINT -> Short.MAX_VALUE - placeholders.getAndIncrement() % (Short.MAX_VALUE / 2);
            case INTEGER -> Integer.MAX_VALUE - placeholders.getAndIncrement() % (Integer.MAX_VALUE / 2);
            default -> random;
        };
    }

    @Override
    public void update(Session session, Object key, Map<Integer, @Nullable Object> values) {
        StringJoiner assignments = new StringJoiner(", ");
        List<@Nullable Object> arguments = new ArrayList<>();
        values.forEach((index, stored) -> {
            NativeColumn column = columns.get(index);
            for (int part = 0; part < column.width(); part++) {
                // Text has no type when it is bound, and a number is converted by the assignment.
                assignments.add(column.parts("").get(part) + " = ?");
            }
            try {
                arguments.addAll(Arrays.asList(column.encode(stored)));
            } catch (BadValueException reason) {
                throw refusal(entity, key, index, reason);
            }
        });
        arguments.addAll(Arrays.asList(entity.id().arguments(key)));
        String table = quote(entity.table());
        session.update(
                "UPDATE " + table + " SET " + assignments + " WHERE "
                        + Keys.equalsParameters(table, entity.id().columnNames()),
                arguments.toArray());
    }

    @Override
    public void updateAll(Session session, List<Integer> indexes, Map<Object, Map<Integer, @Nullable Object>> rows) {
        updates.computeIfAbsent(indexes, first -> new ColumnUpdate(entity, columns, indexes))
                .run(session, rows);
    }

    static RuntimeException refusal(EntityType entity, @Nullable Object key, int index, BadValueException reason) {
        Column column = entity.columns().get(index);
        String property = entity.slots()
                .filter(slot -> slot.column() == index)
                .map(slot -> slot.path())
                .findFirst()
                .orElse(column.name());
        String id = index < entity.id().width() ? "" : " (id " + key + ")";
        return new InvalidDataAccessApiUsageException(
                "Cannot save " + entity.name() + "." + property + id + ": " + reason.getMessage() + ".");
    }
}
