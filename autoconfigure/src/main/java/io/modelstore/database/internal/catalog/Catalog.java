package io.modelstore.database.internal.catalog;

import static io.modelstore.connection.internal.text.SqlText.fold;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.connection.internal.text.SqlToken;
import io.modelstore.internal.Suggestions;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** Reads the schema of the main database. */
public final class Catalog {

    private final Session session;

    public Catalog(Session session) {
        this.session = session;
    }

    public List<String> names(String type) {
        return session.list(
                "SELECT name FROM sqlite_schema WHERE type = ? AND name NOT LIKE 'sqlite\\_%' ESCAPE '\\'",
                row -> row.getString(1), type);
    }

    /** The tables that hold users' own rows: no virtual ones, nor the tables behind those. */
    public List<String> ordinaryTables() {
        List<String> ordinary = session.list(
                "SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table'", row -> row.getString(1));
        return names("table").stream().filter(ordinary::contains).toList();
    }

    public @Nullable String sql(String type, String name) {
        return session.text("SELECT sql FROM sqlite_schema WHERE type = ? AND name = ? COLLATE NOCASE", type, name);
    }

    public boolean isTaken(String name) {
        return session.number("SELECT 1 FROM sqlite_schema WHERE name = ? COLLATE NOCASE", name) == 1;
    }

    /** The name as the file spells it. */
    public String require(String type, String name) {
        String found =
                session.text("SELECT name FROM sqlite_schema WHERE type = ? AND name = ? COLLATE NOCASE", type, name);
        if (found == null) {
            throw new InvalidDataAccessResourceUsageException(
                    "There is no " + type + " '" + name + "'. " + remedy(name, names(type)));
        }
        return found;
    }

    private static String remedy(String missing, List<String> known) {
        if (known.isEmpty()) {
            return "Create it first.";
        }
        return Suggestions.forName(missing, known);
    }

    public String table(String name) {
        return require("table", name);
    }

    public CreateTableStatement source(String table) {
        if (virtualModule(table(table)).isPresent()) {
            throw new InvalidDataAccessApiUsageException(
                    "'" + table + "' is a virtual table. Drop it and create it anew.");
        }
        return CreateTableStatement.parse(requireNonNull(sql("table", table)));
    }

    public Optional<String> virtualModule(String table) {
        String sql = sql("table", table);
        if (sql == null) {
            return Optional.empty();
        }
        List<SqlToken> tokens = SqlToken.scan(sql);
        if (!tokens.get(1).is("virtual")) {
            return Optional.empty();
        }
        return tokens.stream()
                .dropWhile(token -> !token.is("using"))
                .skip(1)
                .findFirst()
                .map(module -> module.unquoted().toUpperCase(Locale.ROOT));
    }

    public List<ColumnMetadata> columns(String table) {
        return session.list(
                "SELECT name, type, \"notnull\", dflt_value, pk, hidden FROM pragma_table_xinfo(?, 'main') WHERE hidden <> 1",
                row -> new ColumnMetadata(
                        row.getString(1),
                        row.getString(2),
                        row.getBoolean(3),
                        row.getString(4),
                        row.getInt(5),
                        row.getInt(6) > 1),
                table);
    }

    public List<String> columnNames(String table) {
        return columns(table).stream().map(ColumnMetadata::name).toList();
    }

    public Optional<ColumnMetadata> findColumn(String table, String name) {
        return columns(table).stream()
                .filter(column -> fold(column.name()).equals(fold(name)))
                .findFirst();
    }

    public ColumnMetadata column(String table, String name) {
        return findColumn(table(table), name).orElseThrow(() -> noColumn(table, name, columnNames(table)));
    }

    public static InvalidDataAccessResourceUsageException noColumn(String table, String name, List<String> known) {
        return new InvalidDataAccessResourceUsageException(
                "Table '" + table + "' has no column '" + name + "'. " + Suggestions.forName(name, known));
    }

    /** The declared primary key, which may be empty. */
    public List<String> primaryKey(String table) {
        return session.list(
                "SELECT name FROM pragma_table_info(?, 'main') WHERE pk ORDER BY pk", row -> row.getString(1), table);
    }

    /** The primary key, or else the row id. */
    public List<String> key(String table) {
        List<String> declared = primaryKey(table);
        return declared.isEmpty() ? List.of(rowId(table)) : declared;
    }

    /** What tells rows apart for certain: outside a WITHOUT ROWID table, a primary key may be null. */
    public List<String> rowHandle(String table) {
        return isWithoutRowId(table) ? primaryKey(table) : List.of(rowId(table));
    }

    public String rowId(String table) {
        return CreateTableStatement.rowIdName(columnNames(table));
    }

    public boolean isStrict(String table) {
        return flag(table, "strict");
    }

    public boolean isWithoutRowId(String table) {
        return flag(table, "wr");
    }

    private boolean flag(String table, String name) {
        return session.number("SELECT " + name + " FROM pragma_table_list(?) WHERE schema = 'main'", table) == 1;
    }

    public List<ForeignKeySpec> foreignKeys(String table) {
        Map<Integer, ForeignKeySpec> keys = new LinkedHashMap<>();
        session.forEachRow(
                "SELECT * FROM pragma_foreign_key_list(?, 'main') ORDER BY id DESC, seq", new Object[] {table}, row -> {
                    int id = row.getInt("id");
                    keys.put(id, withColumn(keys.getOrDefault(id, ForeignKeySpec.of()), row));
                });
        return List.copyOf(keys.values());
    }

    /** SQLite lists a compound key as one row for each column. */
    private ForeignKeySpec withColumn(ForeignKeySpec key, ResultSet row) throws SQLException {
        String otherTable = row.getString("table");
        String target = row.getString("to");
        List<String> columns = append(key.columns(), row.getString("from"));
        List<String> targets = target == null ? primaryKey(otherTable) : append(key.otherColumns(), target);
        return new ForeignKeySpec(columns, otherTable, targets, row.getString("on_delete"), row.getString("on_update"));
    }

    private static List<String> append(List<String> names, String name) {
        return Stream.concat(names.stream(), Stream.of(name)).toList();
    }

    /** The tables with a foreign key to this one, which may include itself. */
    public List<String> children(String table) {
        return session.list(
                "SELECT DISTINCT m.name FROM sqlite_schema AS m, pragma_foreign_key_list(m.name, 'main') AS f"
                        + " WHERE m.type = 'table' AND f.\"table\" = ? COLLATE NOCASE",
                row -> row.getString(1),
                table);
    }

    public List<IndexMetadata> indexes(String table) {
        return session.list(
                "SELECT name, \"unique\", origin, partial FROM pragma_index_list(?, 'main') ORDER BY seq DESC",
                row -> new IndexMetadata(
                        row.getString(1),
                        row.getBoolean(2),
                        row.getString(3),
                        row.getBoolean(4),
                        parts(row.getString(1))),
                table);
    }

    private List<IndexMetadata.Part> parts(String index) {
        return session.list(
                "SELECT coalesce(name, ''), \"desc\", coll FROM pragma_index_xinfo(?, 'main') WHERE key ORDER BY seqno",
                row -> new IndexMetadata.Part(row.getString(1), row.getBoolean(2), row.getString(3)),
                index);
    }

    public List<TriggerMetadata> triggers() {
        return session.list(
                "SELECT name, tbl_name, sql FROM sqlite_schema WHERE type = 'trigger'",
                row -> new TriggerMetadata(row.getString(1), row.getString(2), row.getString(3)));
    }

    public List<TriggerMetadata> triggers(String table) {
        return triggers().stream()
                .filter(trigger -> fold(trigger.table()).equals(fold(table)))
                .toList();
    }

    public static List<String> folded(Collection<String> names) {
        return names.stream().map(SqlText::fold).toList();
    }
}
