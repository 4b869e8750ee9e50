package io.modelstore.store.internal.copy.sqlite;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.catalog.ColumnMetadata;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import io.modelstore.database.internal.catalog.CreateTableStatement.Clause;
import io.modelstore.database.internal.catalog.ForeignKeySpec;
import io.modelstore.database.internal.catalog.IndexMetadata;
import io.modelstore.schema.internal.Names;
import io.modelstore.schema.internal.sqlite.SearchIndexes;
import io.modelstore.store.internal.copy.CopyListener;
import io.modelstore.store.internal.copy.RecordedShapes;
import io.modelstore.store.internal.copy.StoreLayout;
import io.modelstore.store.internal.copy.TableLayout;
import io.modelstore.store.internal.copy.TableLayout.Column;
import io.modelstore.store.internal.copy.TableLayout.Content;
import io.modelstore.store.internal.copy.TableLayout.Index;
import io.modelstore.store.internal.copy.TableLayout.Reference;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataIntegrityViolationException;

/** Describes a file, and names each thing in it that is written in SQLite's own SQL and so cannot come along. */
final class FileLayout {

    private static final String SEARCH_PREFIX = "_modelstore_search_";

    /** A literal, or the cast by which ModelStore writes text with a NUL. */
    private static final Pattern CONSTANT = Pattern.compile(
            "(?is)null|true|false|[-+]?[0-9.][0-9.e+-]*|x?'(?:[^']++|'')*+'|cast\\(x'[0-9a-f]*' as text\\)");

    private final Session session;
    private final Catalog catalog;
    private final RecordedShapes shapes;
    private final CopyListener listener;

    FileLayout(Session session, CopyListener listener) {
        this.session = session;
        this.catalog = new Catalog(session);
        this.shapes = new RecordedShapes(session);
        this.listener = listener;
    }

    StoreLayout read() {
        requireShapesOfPydanticTables();
        reportOtherObjects();
        // A snapshot that is loaded is a live store again, and a search index is built anew.
        List<TableLayout> tables = catalog.ordinaryTables().stream()
                .filter(table -> !table.startsWith(SEARCH_PREFIX) && !table.equals("_modelstore_failure"))
                .map(this::table)
                .toList();
        return new StoreLayout(tables, shapes);
    }

    /** Only a class knows which of their columns hold references and lists, and its first use converts them. */
    private void requireShapesOfPydanticTables() {
        if (!session.hasTable("__basemodels__")) {
            return;
        }
        List<String> unrecorded =
                session.list("SELECT t.\"table\" FROM __basemodels__ AS t", row -> row.getString(1)).stream()
                        .filter(table -> table != null && session.hasTable(table) && !shapes.isModel(table))
                        .toList();
        if (!unrecorded.isEmpty()) {
            throw new SchemaMismatchException(
                    "The tables " + unrecorded + " are pydantic-sqlite's, and the file records no shapes for them."
                            + " Nothing was copied.",
                    "Open the file once with their classes, which converts them, and copy it then.");
        }
    }

    private void reportOtherObjects() {
        for (String pragma : List.of("user_version", "application_id")) {
            long value = session.number("PRAGMA " + pragma);
            if (value != 0) {
                listener.omitted("the file's " + pragma + ", which is " + value);
            }
        }
        for (String table : catalog.names("table")) {
            if (!table.startsWith(SEARCH_PREFIX) && catalog.virtualModule(table).isPresent()) {
                listener.omitted("the virtual table " + table + ", with its rows");
            }
        }
        catalog.names("view").forEach(view -> listener.omitted("the view " + view));
        catalog.names("trigger").stream()
                .filter(trigger -> !trigger.startsWith(SEARCH_PREFIX))
                .forEach(trigger -> listener.omitted("the trigger " + trigger));
    }

    private TableLayout table(String name) {
        CreateTableStatement source = catalog.source(name);
        if (!name.startsWith("_modelstore_")) {
            reportClauses(name, source);
            reportWording(name);
        }
        List<Column> columns = catalog.columns(name).stream()
                .map(column -> column(name, column))
                .toList();
        return new TableLayout(
                name,
                columns,
                catalog.primaryKey(name),
                references(name, source),
                indexes(name),
                SearchIndexes.columnsOf(session, name),
                lastId(name, source));
    }

    private void reportClauses(String table, CreateTableStatement source) {
        if (source.strict) {
            listener.omitted("the option STRICT of " + table);
        }
        if (source.withoutRowId && shapes.links(table).isEmpty()) {
            listener.omitted("the option WITHOUT ROWID of " + table);
        }
        if (source.allClauses().anyMatch(clause -> clause.kind().equals("check"))) {
            listener.omitted("the CHECK constraints of " + table);
        }
        if (source.allClauses().anyMatch(clause -> hasWords(clause, "on", "conflict"))) {
            listener.omitted("the ON CONFLICT clauses of " + table);
        }
        for (CreateTableStatement.ColumnSource column : source.columns) {
            if (column.isGenerated()) {
                listener.omitted("the formula of " + table + "." + column.name + ", which keeps its present values");
            }
            if (column.clauses.stream()
                    .anyMatch(clause -> clause.kind().equals("collate") && !hasWords(clause, "collate", "binary"))) {
                listener.omitted("the collation of " + table + "." + column.name);
            }
        }
    }

    /** A file keeps a table's SQL as it was written. */
    private void reportWording(String table) {
        String sql = String.valueOf(catalog.sql("table", table));
        List<SqlToken> tokens = SqlToken.scan(sql);
        boolean hasComments = IntStream.range(1, tokens.size())
                .anyMatch(i -> !sql.substring(
                                tokens.get(i - 1).end(), tokens.get(i).start())
                        .isBlank());
        if (hasComments) {
            listener.leftBehind("the comments in the SQL of " + table);
        }
        if (tokens.stream().anyMatch(token -> token.is("constraint"))) {
            listener.leftBehind("the names of the constraints of " + table);
        }
    }

    private static boolean hasWords(Clause clause, String first, String second) {
        List<SqlToken> tokens = SqlToken.scan(clause.sql());
        return IntStream.range(1, tokens.size())
                .anyMatch(i -> tokens.get(i - 1).is(first) && tokens.get(i).is(second));
    }

    private Column column(String table, ColumnMetadata column) {
        Content content = shapes.covers(table, column.name())
                ? ColumnContents.declared(column)
                : ColumnContents.found(session, table, column);
        return new Column(column.name(), column.type(), content, column.notNull(), defaultOf(table, column));
    }

    private @Nullable Object defaultOf(String table, ColumnMetadata column) {
        String sql = column.defaultSql();
        if (sql == null) {
            return null;
        }
        if (!CONSTANT.matcher(sql).matches()) {
            listener.omitted("the default of " + table + "." + column.name());
            return null;
        }
        return session.<@Nullable Object>query("SELECT " + sql, Session.NO_ARGUMENTS, result -> {
            result.next();
            return SqliteSource.values(result, 1)[0];
        });
    }

    private List<Reference> references(String table, CreateTableStatement source) {
        List<Reference> references = new ArrayList<>();
        for (ForeignKeySpec key : catalog.foreignKeys(table)) {
            if (!hasUniqueTarget(key)) {
                listener.omitted("the foreign key of " + table + " " + key.columns() + ", which refers to no key");
                continue;
            }
            requireTargets(table, key);
            String target = catalog.table(key.otherTable());
            references.add(new Reference(
                    spelled(table, key.columns()),
                    target,
                    spelled(target, key.otherColumns()),
                    Reference.actions(key.onDelete(), key.onUpdate(), isDeferred(source, key))));
        }
        return references;
    }

    private List<String> spelled(String table, List<String> columns) {
        return columns.stream().map(name -> catalog.column(table, name).name()).toList();
    }

    private boolean hasUniqueTarget(ForeignKeySpec key) {
        List<String> columns = key.otherColumns();
        if (columns.size() != key.columns().size()) {
            return false;
        }
        return Names.same(catalog.primaryKey(key.otherTable()), columns)
                || catalog.indexes(key.otherTable()).stream()
                        .anyMatch(index -> index.unique() && !index.partial() && Names.same(index.columns(), columns));
    }

    /** SQLite checks foreign keys only for programs that ask it to. */
    private void requireTargets(String table, ForeignKeySpec key) {
        String isBroken = key.columns().stream()
                .map(column -> "t." + quote(column) + " NOT NULL AND ")
                .collect(joining());
        isBroken += "NOT EXISTS (SELECT 1 FROM " + quote(key.otherTable()) + " AS o WHERE ("
                + qualifyAll("o", key.otherColumns()) + ") = (" + qualifyAll("t", key.columns()) + "))";
        String id = catalog.key(table).stream()
                .map(column -> "coalesce(t." + quote(column) + ", 'null')")
                .collect(joining(" || '/' || "));
        String broken = session.text("SELECT " + id + " FROM " + quote(table) + " AS t WHERE " + isBroken + " LIMIT 1");
        if (broken != null) {
            throw new DataIntegrityViolationException(
                    "Table " + table + ", id " + broken + ", column "
                            + String.join("/", key.columns()) + ", cannot be copied: it refers to a row that "
                            + key.otherTable()
                            + " lacks. Nothing was copied. Correct the rows that PRAGMA foreign_key_check lists, and try again.");
        }
    }

    private static boolean isDeferred(CreateTableStatement source, ForeignKeySpec key) {
        List<Clause> clauses = new ArrayList<>();
        source.constraints.stream()
                .filter(clause -> Names.same(clause.columns(), key.columns()))
                .forEach(clauses::add);
        if (key.columns().size() == 1) {
            source.find(key.columns().get(0)).ifPresent(column -> clauses.addAll(column.clauses));
        }
        return clauses.stream()
                .anyMatch(clause -> clause.isForeignKey()
                        && hasWords(clause, "initially", "deferred")
                        && !hasWords(clause, "not", "deferrable"));
    }

    /** An index of sort keys is left out, as it only does for text what a native type does by itself. */
    private List<Index> indexes(String table) {
        List<Index> indexes = new ArrayList<>();
        for (IndexMetadata index : catalog.indexes(table)) {
            boolean isCollated = index.parts().stream()
                    .anyMatch(part -> !fold(part.collation()).equals("binary"));
            if (index.origin().equals("pk") && isCollated && !table.startsWith("_modelstore_")) {
                listener.omitted("the collation of the primary key of " + table);
            }
            if (index.origin().equals("pk") || index.name().startsWith("_modelstore_sort_")) {
                continue;
            }
            if (index.partial() || index.columns().contains("")) {
                listener.omitted("the index " + index.name());
                continue;
            }
            if (isCollated) {
                listener.omitted("the collation of the index " + index.name());
            }
            List<String> descending = index.parts().stream()
                    .filter(IndexMetadata.Part::descending)
                    .map(IndexMetadata.Part::column)
                    .toList();
            String name = index.origin().equals("c")
                    ? index.name()
                    : table + "(" + String.join(",", index.columns()) + ")key";
            indexes.add(new Index(name, index.columns(), descending, index.unique()));
        }
        return indexes;
    }

    private @Nullable Long lastId(String table, CreateTableStatement source) {
        if (source.rowIdAlias().isEmpty()) {
            return null;
        }
        long highest =
                session.number("SELECT max(t." + quote(source.rowIdAlias().get()) + ") FROM " + quote(table) + " AS t");
        long counted = 0;
        if (source.isAutoincrement()) {
            counted = session.number("SELECT seq FROM sqlite_sequence WHERE name = ?", table);
        }
        return Math.max(highest, counted);
    }
}
