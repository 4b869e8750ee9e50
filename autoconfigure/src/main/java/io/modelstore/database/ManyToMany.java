package io.modelstore.database;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Catalog;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Links rows of two tables through a junction table, which is created by the first link. */
public final class ManyToMany {

    private final Database database;
    private final Table left;
    private final Table right;
    private final @Nullable String junction;

    ManyToMany(Database database, Table left, Table right, @Nullable String junction) {
        this.database = database;
        this.left = left;
        this.right = right;
        this.junction = junction;
    }

    /** Names the junction. By default it is the one table that only joins the two, or else their names in order. */
    public ManyToMany through(String table) {
        return new ManyToMany(database, left, right, table);
    }

    /** Links two rows by their keys. Linking them again changes nothing. */
    public void link(Object key, Object otherKey) {
        database.inTransaction(() -> {
            Table links = database.table(Objects.requireNonNullElseGet(junction, this::findJunction));
            if (!links.exists()) {
                links.create(junctionDefinition());
            }
            List<ForeignKey> keys = new ArrayList<>(links.foreignKeys());
            Map<String, Object> row = new LinkedHashMap<>();
            row.put(takeColumn(links, keys, left), key);
            row.put(takeColumn(links, keys, right), otherKey);
            links.lookup(row);
        });
    }

    private TableDefinition junctionDefinition() {
        String first = left.name() + "_id";
        String second = right.name() + "_id";
        if (left.name().equalsIgnoreCase(right.name())) {
            second += "_2";
        }
        return new TableDefinition()
                .column(ColumnDefinition.of(first).references(left.name()))
                .column(ColumnDefinition.of(second).references(right.name()))
                .primaryKey(first, second);
    }

    /** Writes a row to the other table, as an upsert if it brings its key, and links it. Returns its key. */
    public Object linkRow(Object key, Map<String, ?> otherRow) {
        return database.inTransaction(() -> {
            List<String> otherKey =
                    right.exists() ? right.primaryKey() : right.options.spec().key();
            Table other = right;
            if (otherKey.isEmpty() && !right.exists()) {
                otherKey = List.of("id");
                other = right.with(new WriteOptions().primaryKey("id"));
            }
            if (otherRow.keySet().containsAll(otherKey)) {
                return linked(key, other.upsert(otherRow));
            }
            return linked(key, requireNonNull(other.insert(otherRow)));
        });
    }

    /** Finds or adds the other table's row that has these values, and links it. Returns its key. */
    public Object linkLookup(Object key, Map<String, ?> values) {
        return database.inTransaction(() -> linked(key, right.lookup(values)));
    }

    private Object linked(Object key, Object otherKey) {
        link(key, otherKey);
        return otherKey;
    }

    private String findJunction() {
        List<String> pair = Stream.of(left.name(), right.name()).sorted().toList();
        List<String> candidates = database.tables().stream()
                .filter(table -> table.foreignKeys().stream()
                        .map(key -> SqlText.fold(key.otherTable()))
                        .sorted()
                        .toList()
                        .equals(Catalog.folded(pair).stream().sorted().toList()))
                .map(Table::name)
                .filter(name -> !Catalog.folded(pair).contains(SqlText.fold(name)))
                .toList();
        if (candidates.size() > 1) {
            throw new InvalidDataAccessApiUsageException(
                    "Each of " + candidates + " joins " + pair + ". Choose one with through(…).");
        }
        return candidates.stream().findFirst().orElse(String.join("_", pair));
    }

    private static String takeColumn(Table links, List<ForeignKey> keys, Table target) {
        ForeignKey found = keys.stream()
                .filter(key -> key.otherTable().equalsIgnoreCase(target.name())
                        && key.columns().size() == 1)
                .findFirst()
                .orElseThrow(() -> new InvalidDataAccessApiUsageException("Table '" + links.name()
                        + "' has no foreign key to '" + target.name() + "'. Add one, or choose another junction."));
        keys.remove(found);
        return found.columns().get(0);
    }
}
