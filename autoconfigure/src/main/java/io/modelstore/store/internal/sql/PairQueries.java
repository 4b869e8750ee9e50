package io.modelstore.store.internal.sql;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.mapping.internal.Pairs;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads who holds whom. */
public final class PairQueries {

    private final KeyLists lists;

    /** Whether the tables may be another program's. Hibernate, for one, indexes no foreign key. */
    private final boolean mayLackIndexes;

    PairQueries(KeyLists lists, LegacyFormats formats) {
        this.lists = lists;
        this.mayLackIndexes = !formats.tables().isEmpty();
    }

    /** A FROM clause that joins a list of holders to their pairs, as {@code t}. */
    String ofHolders(Pairs pairs, @Nullable String orderColumn) {
        List<String> others = Stream.concat(pairs.targetColumns().stream(), Stream.ofNullable(orderColumn))
                .toList();
        return joinedTo(pairs.table(), pairs.holderColumns(), others);
    }

    private String joinedTo(String table, List<String> given, List<String> wanted) {
        if (mayLackIndexes) {
            return lists.joinedToUnindexed(table, given, wanted);
        }
        return lists.joinedTo(table, given);
    }

    /** Hands over the holder's and the target's key of each pair that these holders are in. */
    public void forEachByHolder(
            Session session, Pairs pairs, Collection<Object> holders, BiConsumer<Object, Object> pair) {
        forEach(session, pairs.table(), pairs.holderColumns(), pairs.targetColumns(), holders, pair);
    }

    /** The same for the pairs that these targets are in. */
    public void forEachByTarget(
            Session session, Pairs pairs, Collection<Object> targets, BiConsumer<Object, Object> pair) {
        forEach(
                session,
                pairs.table(),
                pairs.targetColumns(),
                pairs.holderColumns(),
                targets,
                (target, holder) -> pair.accept(holder, target));
    }

    private void forEach(
            Session session,
            String table,
            List<String> given,
            List<String> wanted,
            Collection<Object> keys,
            BiConsumer<Object, Object> pair) {
        if (keys.isEmpty()) {
            return;
        }
        List<Object> list = List.copyOf(keys);
        String sql = "SELECT " + lists.index() + ", " + qualifyAll("t", wanted) + joinedTo(table, given, wanted);
        session.forEachRow(sql, new Object[] {lists.argument(list)}, row -> {
            Object other = key(session, row, 2, wanted.size());
            if (other != null) {
                pair.accept(list.get(row.getInt(1)), other);
            }
        });
    }

    /** A key from consecutive columns of a result; null if any part is. */
    public static @Nullable Object key(Session session, ResultSet row, int first, int width) throws SQLException {
        @Nullable Object[] parts = new Object[width];
        for (int i = 0; i < width; i++) {
            parts[i] = session.stored(row, first + i);
        }
        return IdType.gather(parts, 0, width);
    }
}
