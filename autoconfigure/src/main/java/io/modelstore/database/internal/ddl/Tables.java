package io.modelstore.database.internal.ddl;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.StrictNames;
import io.modelstore.connection.internal.sqlite.search.SearchTables;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.database.internal.catalog.Affinity;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.ColumnMetadata;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import io.modelstore.database.internal.catalog.CreateTableStatement.Clause;
import io.modelstore.database.internal.catalog.CreateTableStatement.ColumnSource;
import io.modelstore.database.internal.catalog.ForeignKeySpec;
import io.modelstore.database.internal.catalog.IndexMetadata;
import io.modelstore.database.internal.search.FullText;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** Creates, copies, renames and drops tables, views and indexes. */
public final class Tables {

    private final Session session;
    private final Catalog catalog;
    private final ForeignKeys foreignKeys;

    public Tables(Session session) {
        this.session = session;
        this.catalog = new Catalog(session);
        this.foreignKeys = new ForeignKeys(session);
        session.schemaChanged();
    }

    public void create(String table, TableSpec definition, ExistsPolicy ifExists) {
        boolean exists = session.hasTable(table);
        if (exists && ifExists == ExistsPolicy.TRANSFORM) {
            new Transformer(session, table, changesToward(table, definition)).run();
        } else {
            if (exists && !shouldReplace("table", table, ifExists)) {
                return;
            }
            if (exists) {
                drop(table);
            }
            session.execute(source(table, definition).sql(table));
        }
        definition.indexes().forEach(index -> createIndex(table, index, ExistsPolicy.IGNORE));
    }

    private static boolean shouldReplace(String type, String name, ExistsPolicy ifExists) {
        if (ifExists == ExistsPolicy.FAIL) {
            throw new InvalidDataAccessResourceUsageException("The " + type + " '" + name
                    + "' already exists. Choose another name, or ask to ignore or replace it.");
        }
        return ifExists != ExistsPolicy.IGNORE;
    }

    private CreateTableStatement source(String table, TableSpec definition) {
        CreateTableStatement source = new CreateTableStatement();
        source.strict = definition.strict();
        List<ForeignKeySpec> keys = new ArrayList<>(definition.foreignKeys());
        definition.columns().stream()
                .map(column -> column.foreignKey())
                .filter(Objects::nonNull)
                .forEach(keys::add);
        keys.replaceAll(key -> foreignKeys.resolve(table, definition.primaryKey(), key));
        for (ColumnSpec column : definition.columns()) {
            Affinity fallback = keys.stream()
                    .filter(key -> key.columns().equals(List.of(column.name())))
                    .map(foreignKeys::targetType)
                    .findFirst()
                    .orElse(Affinity.TEXT);
            source.columns.add(column.source(fallback, definition.strict()));
        }
        TableEditor.setPrimaryKey(table, source, definition.primaryKey());
        keys.forEach(key -> ForeignKeys.declare(table, source, key));
        if (source.columns.isEmpty()) {
            throw new InvalidDataAccessApiUsageException(
                    "Table '" + table + "' would have no columns. Give it at least one.");
        }
        return source;
    }

    /** The changes that turn a table's columns and primary key into a definition's. */
    private TransformSpec changesToward(String table, TableSpec definition) {
        TransformSpec changes = new TransformSpec();
        List<String> wanted = new ArrayList<>(
                definition.columns().stream().map(column -> column.name()).toList());
        for (ColumnSpec column : definition.columns()) {
            Optional<ColumnMetadata> present = catalog.findColumn(table, column.name());
            if (present.isEmpty()) {
                changes.additions.add(column);
                continue;
            }
            if (column.type() != null && column.type() != present.get().affinity()) {
                changes.types.put(column.name(), column.type());
            }
            changes.notNull.put(
                    column.name(),
                    column.clauses().stream().anyMatch(clause -> clause.kind().equals("not")));
            changes.defaults.put(
                    column.name(),
                    column.clauses().stream()
                            .filter(clause -> clause.kind().equals("default"))
                            .findFirst());
            Optional.ofNullable(column.foreignKey()).ifPresent(changes.addedKeys::add);
        }
        changes.addedKeys.addAll(definition.foreignKeys());
        changes.order = List.copyOf(wanted);
        if (!definition.primaryKey().isEmpty()) {
            changes.primaryKey = definition.primaryKey();
            wanted.addAll(definition.primaryKey());
        }
        catalog.columnNames(table).stream()
                .filter(name -> !Catalog.folded(wanted).contains(SqlText.fold(name)))
                .forEach(changes.drops::add);
        if (definition.strict()) {
            changes.strict = true;
        }
        return changes;
    }

    public void createView(String view, String select, ExistsPolicy ifExists) {
        if (catalog.sql("view", view) != null) {
            if (!shouldReplace("view", view, ifExists)) {
                return;
            }
            session.execute("DROP VIEW " + quote(view));
        }
        String create = "CREATE VIEW " + quote(view) + " AS "
                + SqlStatement.single(select).text();
        session.execute(StrictNames.enforce(session, SqlStatement.single(create)));
        // SQLite accepts a view of tables that do not exist, and every later ALTER TABLE would then fail.
        session.execute("SELECT * FROM " + quote(view) + " LIMIT 0");
    }

    public String createIndex(String table, IndexSpec index, ExistsPolicy ifExists) {
        List<String> columns = index.columns().stream()
                .map(column -> catalog.column(table, column).name())
                .toList();
        if (columns.isEmpty() || !index.columns().containsAll(index.descending())) {
            throw new InvalidDataAccessApiUsageException(
                    "An index needs at least one column, and can sort only its own downwards.");
        }
        String name = index.name().isEmpty() ? freeName(table, columns, index) : index.name();
        if (catalog.sql("index", name) != null) {
            if (!shouldReplace("index", name, ifExists)) {
                return name;
            }
            session.execute("DROP INDEX " + quote(name));
        }
        String terms =
                index.columns().stream().map(column -> indexTerm(index, column)).collect(joining(", "));
        String create = index.isUnique() ? "CREATE UNIQUE INDEX " : "CREATE INDEX ";
        session.execute(create + quote(name) + " ON " + quote(table) + " (" + terms + ")");
        return name;
    }

    private static String indexTerm(IndexSpec index, String column) {
        if (index.descending().contains(column)) {
            return quote(column) + " DESC";
        }
        return quote(column);
    }

    /** The default name; but if another index than this very one has it, the first free one with a number. */
    private String freeName(String table, List<String> columns, IndexSpec wanted) {
        String stem = "idx_" + table + "_" + String.join("_", columns);
        Set<String> twins = catalog.indexes(table).stream()
                .filter(index ->
                        index.columns().equals(columns) && index.unique() == wanted.isUnique() && !index.partial())
                .map(IndexMetadata::name)
                .collect(Collectors.toSet());
        String name = stem;
        for (int number = 2; catalog.isTaken(name) && !twins.contains(name); number++) {
            name = stem + "_" + number;
        }
        return name;
    }

    public void duplicate(String table, String copy) {
        CreateTableStatement source = catalog.source(table);
        UnaryOperator<Clause> retarget =
                clause -> new Clause(clause.kind(), pointedAt(clause, table, copy), clause.columns());
        source.constraints.replaceAll(retarget);
        for (ColumnSource column : source.columns) {
            column.clauses.replaceAll(retarget);
        }
        session.execute(source.sql(copy));
        session.execute(Rebuild.copy(table, source, copy, source));
    }

    /** A copy's rows refer to each other, not to the original's. */
    private static String pointedAt(Clause clause, String table, String copy) {
        return SqlToken.scan(clause.sql()).stream()
                .dropWhile(token -> !token.is("references"))
                .skip(1)
                .limit(1)
                .filter(target -> SqlText.fold(target.unquoted()).equals(SqlText.fold(table)))
                .map(target -> clause.sql().substring(0, target.start())
                        + quote(copy)
                        + clause.sql().substring(target.end()))
                .findFirst()
                .orElse(clause.sql());
    }

    /** SQLite follows a rename everywhere but in the options of a search index and in the text of a count. */
    public void rename(String table, String newName) {
        Counts counts = new Counts(session);
        boolean counted = counts.isEnabled(catalog.table(table));
        Optional<FullText> search = FullText.over(session, table);
        counts.disable(table);
        search.ifPresent(index -> index.drop(session));
        // A model's index is named after its table, and is built again on first use.
        SearchTables.dropAll(session, table);
        session.execute("ALTER TABLE " + quote(table) + " RENAME TO " + quote(newName));
        search.ifPresent(index ->
                index.movedTo(newName).createStatements(catalog.rowId(newName)).forEach(session::execute));
        if (session.hasTable("_modelstore_tables")) {
            session.update("UPDATE OR REPLACE _modelstore_tables SET name = ? WHERE name = ?", newName, table);
        }
        if (counted) {
            counts.enable(newName);
        }
    }

    public void drop(String table) {
        foreignKeys.requireUnreferenced(catalog.table(table));
        new Counts(session).disable(table);
        FullText.over(session, table).ifPresent(index -> index.drop(session));
        FullText.named(session, table).ifPresent(index -> index.drop(session));
        session.execute("DROP TABLE IF EXISTS " + quote(table));
        if (session.hasTable("_modelstore_tables")) {
            session.update("DELETE FROM _modelstore_tables WHERE name = ?", table);
        }
        SearchTables.dropAll(session, table);
    }
}
