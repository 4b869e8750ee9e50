package io.modelstore.store.internal.load;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.sql.TableGraph;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Puts the models of an unsorted query in the order of their integer ids, where the engine keeps its rows in none. Most
 * come in that order anyway, and reading them as they lie is faster than the server's sort or a walk of the index.
 */
public final class IdOrder implements Session.RowHandler {

    private long[] ids = new long[16];
    private int count;
    private boolean ascending = true;

    /** Rows that are locked are read twice, and callbacks would see the order in which they came. */
    public static boolean suits(Session session, TableGraph graph) {
        return !graph.root.dialect().keepsRowsInOrder()
                && graph.root.reader.hasRowIdKey()
                && !session.locksReads()
                && !graph.lifecycle().concernsLoads;
    }

    /** Notes the id, which is the row's first column. */
    @Override
    public void handle(ResultSet row) throws SQLException {
        if (count == ids.length) {
            ids = Arrays.copyOf(ids, 2 * count);
        }
        long id = row.getLong(1);
        ascending &= count == 0 || ids[count - 1] < id;
        ids[count++] = id;
    }

    /** Takes one model for each row that was noted. */
    public List<Object> sort(List<Object> models) {
        if (ascending) {
            return models;
        }
        return IntStream.range(0, count)
                .boxed()
                .sorted(Comparator.comparingLong(row -> ids[row]))
                .map(models::get)
                .collect(Collectors.toCollection(ArrayList::new));
    }
}
