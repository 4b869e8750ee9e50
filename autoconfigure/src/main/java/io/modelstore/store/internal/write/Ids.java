package io.modelstore.store.internal.write;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.store.internal.memory.Baseline;
import io.modelstore.store.internal.sql.TableSql;
import io.modelstore.store.internal.sql.WriteLocks.IdRange;
import java.security.SecureRandom;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes ids for models that have none. */
public final class Ids {

    private static final SecureRandom RANDOM = new SecureRandom();
    private static final AtomicLong LAST_TICK = new AtomicLong();
    private static final int COUNTER_BITS = 12;

    // An engine may forget the ids of a rolled-back transaction, but the caller may still hold them.
    private final Map<String, Long> highestGiven = new ConcurrentHashMap<>();

    /**
     * Whether a key is the 0 or "" of an id that is yet to be generated. It is a real id in a model that came from the
     * store under it; the baseline tells that, and is looked up only then.
     */
    public static boolean isUnset(IdType id, @Nullable Object key, Supplier<@Nullable Baseline> baselineOfModel) {
        if (!id.isGenerated() || !id.isBlank(key)) {
            return false;
        }
        Baseline baseline = baselineOfModel.get();
        return baseline == null || !baseline.isOf(id, key);
    }

    /** A version 7 UUID: the time, a counter that keeps those of one millisecond in order, and 62 random bits. */
    static UUID timeOrdered() {
        long now = System.currentTimeMillis() << COUNTER_BITS;
        long tick = LAST_TICK.updateAndGet(last -> Math.max(last + 1, now));
        long high = ((tick >>> COUNTER_BITS) << 16) | 0x7000 | (tick & 0xFFF);
        return new UUID(high, (RANDOM.nextLong() >>> 2) | Long.MIN_VALUE);
    }

    Sequence sequence(Session session, TableSql table) {
        return new Sequence(session, table);
    }

    /** The ids of one table during one save. */
    final class Sequence {

        private final Session session;
        private final TableSql table;

        /** The ids that only this save may use. Null until one is needed. */
        private @Nullable IdRange reserved;

        private long highest;
        private long highestAtMark;

        private Sequence(Session session, TableSql table) {
            this.session = session;
            this.table = table;
        }

        /** Notes an id that a model brought along. */
        void saw(long id) {
            highest = Math.max(highest, id);
        }

        /** Follows a callback, which may have saved to the same table. */
        void lookAgain() {
            reserved = null;
        }

        void mark() {
            highestAtMark = highest;
        }

        /** Takes back the ids given since the mark, which nobody has seen. */
        void reset() {
            highest = highestAtMark;
        }

        Object next() {
            IdType id = table.entity.id();
            return id.fromGenerated(nextValue(id.generatedType()));
        }

        private Object nextValue(Class<?> type) {
            if (type == Long.class) {
                return nextNumber(Long.MAX_VALUE);
            }
            if (type == Integer.class) {
                return (int) nextNumber(Integer.MAX_VALUE);
            }
            if (type == UUID.class) {
                return timeOrdered();
            }
            if (type == String.class) {
                return timeOrdered().toString();
            }
            throw new BadValueException(
                    "its id is null, and only a Long, Integer, UUID or String is generated. Give it an id; or, if its"
                            + " class wraps one of those, add @GeneratedId");
        }

        private long nextNumber(long largest) {
            if (reserved == null || highest >= reserved.last()) {
                long highestSeen = Math.max(highest, highestGiven.getOrDefault(table.folded, 0L));
                reserved = table.locks().nextIds(session, table, highestSeen);
            }
            saw(reserved.after());
            if (highest >= largest) {
                String type = table.entity.id().javaType().getSimpleName();
                throw new BadValueException("the table has used the largest " + type + " id, so none"
                        + " can be generated. Give it an id, or change the id to a wider type");
            }
            highestGiven.put(table.folded, ++highest);
            return highest;
        }
    }
}
