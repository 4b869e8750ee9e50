package io.modelstore.store.internal.load;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.store.internal.graph.Node;
import io.modelstore.store.internal.sql.TableSql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a {@link TreeLoader} has of one table: keys, and at the place of each its row and later its model. */
final class TableRows {

    final TableSql table;

    private final KeyIndex index = new KeyIndex();
    private @Nullable Object[] @Nullable [] rows = new Object[0][];
    private @Nullable Object[] models = Node.NOTHING;
    private int arrived;

    /** Nothing keeps the row of an immutable model that holds no others, so one array serves them all. */
    private final @Nullable Object @Nullable [] scratch;

    TableRows(TableSql table) {
        this.table = table;
        boolean reuses = table.immutable && table.entity.allRelations().isEmpty();
        this.scratch = reuses ? table.newRow() : null;
    }

    List<Object> keys() {
        return index.keys;
    }

    int size() {
        return index.keys.size();
    }

    /** Notes that the row with this key is needed, and gives its place. */
    int want(Object key) {
        return index.add(key);
    }

    boolean has(int place) {
        return place < rows.length && rows[place] != null;
    }

    /** Whether each wanted row has come. */
    boolean isComplete() {
        return arrived == size();
    }

    /** The query for the rows that have not come yet. There must be some. */
    Session.Read missingRows(Session session) {
        makeRoom(size());
        boolean all = arrived == 0;
        List<Object> missing = all ? keys() : missingKeys();
        KeyLookup lookup = KeyLookup.of(session, table, missing);
        return new Session.Read(lookup.selectRows(table), lookup.arguments, result -> {
            int asked = lookup.place(result.getInt(1));
            if (asked != KeyLookup.NOT_ASKED) {
                read(all ? asked : index.find(missing.get(asked)), session, result, 2);
            }
        });
    }

    private List<Object> missingKeys() {
        List<Object> missing = new ArrayList<>();
        for (int place = 0; place < size(); place++) {
            if (!has(place)) {
                missing.add(keys().get(place));
            }
        }
        return missing;
    }

    /** Takes the row for a place from a result, where the columns behind its key start at this JDBC index. */
    void read(int place, Session session, ResultSet result, int first) throws SQLException {
        Object key = keys().get(place);
        put(place, table.loadReader.row(key, scratch != null ? scratch : table.newRow(), session, result, first));
        if (scratch != null) {
            models[place] = ModelBuilder.build(table.entity, scratch, Node.NO_EDGES);
        }
    }

    void put(int place, @Nullable Object[] row) {
        if (place >= rows.length) {
            makeRoom(2 * place + 1);
        }
        if (rows[place] == null) {
            arrived++;
        }
        rows[place] = row;
    }

    private void makeRoom(int places) {
        if (places > rows.length) {
            rows = Arrays.copyOf(rows, places);
            models = Arrays.copyOf(models, places);
        }
    }

    @Nullable
    Object[] row(int place) {
        return requireNonNull(rows[place]);
    }

    /** Whether each model was built as its row came. */
    boolean buildsAtOnce() {
        return scratch != null;
    }

    void setModel(int place, Object model) {
        makeRoom(size());
        models[place] = model;
    }

    Object model(int place) {
        return requireNonNull(models[place]);
    }

    /** In the order of the keys. */
    List<Object> models() {
        return Arrays.asList(models).subList(0, size());
    }
}
