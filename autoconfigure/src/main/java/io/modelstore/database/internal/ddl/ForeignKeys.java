package io.modelstore.database.internal.ddl;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.ColumnMetadata;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import io.modelstore.database.internal.catalog.CreateTableStatement.Clause;
import io.modelstore.database.internal.catalog.ForeignKeySpec;
import io.modelstore.database.internal.catalog.IndexMetadata;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** Completes, checks and indexes foreign keys. */
public final class ForeignKeys {

    private final Session session;
    private final Catalog catalog;

    public ForeignKeys(Session session) {
        this.session = session;
        this.catalog = new Catalog(session);
    }

    /** Fills in a key's other table and columns, and checks them. The own key serves a table that refers to itself. */
    ForeignKeySpec resolve(String table, List<String> ownKey, ForeignKeySpec key) {
        String other = otherTable(key);
        boolean itself = fold(other).equals(fold(table));
        // A table that refers to itself may not exist yet.
        String target = itself ? table : catalog.table(other);
        List<String> otherKey = itself ? ownKey : catalog.primaryKey(target);
        List<String> targets = key.otherColumns().isEmpty() ? otherKey : key.otherColumns();
        if (!itself || catalog.isTaken(table)) {
            targets.forEach(column -> catalog.column(other, column));
        }

        boolean unique = sameNames(targets, otherKey) || hasUniqueIndex(other, targets);
        if (targets.size() != key.columns().size() || !unique) {
            throw new InvalidDataAccessApiUsageException(
                    "The foreign key " + table + key.columns() + " cannot point to " + other + targets
                            + ". It needs as many columns there, and they must be the primary key or have a unique index.");
        }
        return key.to(target, targets.toArray(String[]::new));
    }

    private String otherTable(ForeignKeySpec key) {
        if (key.otherTable().isEmpty()) {
            return guessTable(key.columns().get(0));
        }
        return key.otherTable();
    }

    private boolean hasUniqueIndex(String table, List<String> columns) {
        return catalog.indexes(table).stream()
                .anyMatch(index -> index.unique() && !index.partial() && sameNames(columns, index.columns()));
    }

    /** In any order and any case. */
    private static boolean sameNames(List<String> some, List<String> others) {
        return Set.copyOf(Catalog.folded(some)).equals(Set.copyOf(Catalog.folded(others)));
    }

    private String guessTable(String column) {
        String stem = fold(column).replaceFirst("_id$", "");
        return Stream.of(stem, stem + "s", stem + "es")
                .filter(session::hasTable)
                .findFirst()
                .orElseThrow(() -> new InvalidDataAccessApiUsageException(
                        "No table is named after the column '" + column + "'. Name the table that it points to."));
    }

    /** The type of the column that a resolved key points to. */
    Affinity targetType(ForeignKeySpec key) {
        return catalog.findColumn(key.otherTable(), key.otherColumns().get(0))
                .map(ColumnMetadata::affinity)
                .orElse(Affinity.INTEGER);
    }

    /** Adds a resolved key to a definition. */
    static void declare(String table, CreateTableStatement source, ForeignKeySpec key) {
        key.columns().forEach(column -> TableEditor.column(table, source, column));
        String references = "REFERENCES " + quote(key.otherTable()) + "(" + SqlText.quoteAll(key.otherColumns()) + ")"
                + action(" ON DELETE ", key.onDelete()) + action(" ON UPDATE ", key.onUpdate());
        if (key.columns().size() == 1) {
            TableEditor.column(table, source, key.columns().get(0)).clauses.add(new Clause("references", references));
        } else {
            source.constraints.add(new Clause(
                    "foreign",
                    "FOREIGN KEY (" + SqlText.quoteAll(key.columns()) + ") " + references,
                    Catalog.folded(key.columns())));
        }
    }

    private static String action(String event, String action) {
        return action.equals(ForeignKeySpec.NO_ACTION) ? "" : event + action;
    }

    /** The broken references into and out of a table, counted by referring table and target. */
    Map<String, Long> violations(String table) {
        Map<String, Long> counts = new HashMap<>();
        Set<String> tables = new LinkedHashSet<>(catalog.children(table));
        tables.add(table);
        for (String child : tables) {
            try {
                session.forEachRow(
                        "SELECT parent, count(*) FROM pragma_foreign_key_check(?, 'main') GROUP BY 1",
                        new Object[] {child},
                        row -> counts.put(
                                "rows of '" + child + "' would point to rows that '" + row.getString(1) + "' lacks",
                                row.getLong(2)));
            } catch (InvalidDataAccessResourceUsageException mismatch) {
                counts.put("a foreign key of '" + child + "' would no longer point to a unique key", Long.MAX_VALUE);
            }
        }
        return counts;
    }

    /** Indexes each foreign key that no index starts with. */
    public void indexAll() {
        for (String table : catalog.ordinaryTables()) {
            for (ForeignKeySpec key : catalog.foreignKeys(table)) {
                if (!isIndexed(table, key.columns())) {
                    new Tables(session).createIndex(table, IndexSpec.on(key.columns()), ExistsPolicy.FAIL);
                }
            }
        }
    }

    private boolean isIndexed(String table, List<String> columns) {
        int width = Set.copyOf(Catalog.folded(columns)).size();
        Stream<List<String>> indexes = catalog.indexes(table).stream()
                .filter(index -> !index.partial())
                .map(IndexMetadata::columns);
        return Stream.concat(Stream.of(catalog.primaryKey(table)), indexes)
                .map(indexed -> indexed.subList(0, Math.min(indexed.size(), width)))
                .anyMatch(leading -> sameNames(columns, leading));
    }

    /** Dropping a table deletes its rows first, which would cascade or leave references dangling. */
    void requireUnreferenced(String table) {
        for (String child : catalog.children(table)) {
            for (ForeignKeySpec key : catalog.foreignKeys(child)) {
                boolean incoming = !child.equals(table) && key.pointsTo(table);
                if (incoming && isInUse(child, key)) {
                    throw new DataIntegrityViolationException(
                            "Cannot drop '" + table + "': rows of '" + child + "' refer to it through " + key.columns()
                                    + ". Drop that table or that foreign key first.");
                }
            }
        }
    }

    private boolean isInUse(String child, ForeignKeySpec key) {
        String isSet = key.columns().stream()
                .map(column -> "t." + quote(column) + " NOT NULL")
                .collect(joining(" AND "));
        return session.number("SELECT 1 FROM " + quote(child) + " AS t WHERE " + isSet + " LIMIT 1") == 1;
    }
}
