package io.modelstore.database.internal.ddl;

import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.CreateTableStatement;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * Gives a table a new definition by copying it. The usual way drops the old table under its own name, which with
 * foreign keys on cascades to its children, and inside a transaction they cannot be switched off. So the two tables
 * swap names in {@code sqlite_schema} instead, and the one that is dropped is one that nothing refers to.
 */
public final class Rebuild {

    /** The name under which the new table is filled. */
    public static final String NEW = "_modelstore_new";

    private static final String OLD = "_modelstore_old";

    private Rebuild() {}

    /** The statements, to be run in one transaction. Columns that both definitions have keep their values, unless they are to be emptied. */
    public static List<String> statements(
            Session session,
            String table,
            CreateTableStatement after,
            List<String> alreadyDropped,
            List<String> emptied) {
        CreateTableStatement before = CreateTableStatement.parse(
                requireNonNull(session.text("SELECT sql FROM sqlite_schema WHERE type = 'table' AND name = ?", table)));
        List<String[]> attached = session.list(
                "SELECT type, name, sql FROM sqlite_schema WHERE tbl_name = ? COLLATE NOCASE AND type <> 'table' AND sql NOT NULL",
                row -> new String[] {row.getString(1), row.getString(2), row.getString(3)},
                table);
        attached.removeIf(object -> alreadyDropped.contains(object[1]));
        List<String> steps = new ArrayList<>();
        attached.forEach(object -> steps.add("DROP " + object[0].toUpperCase(Locale.ROOT) + " " + quote(object[1])));
        // Foreign keys join at the swap, so that neither the copy nor the drop sets any of them off.
        steps.add(after.sql(NEW, clause -> !clause.isForeignKey()));
        CreateTableStatement copied = CreateTableStatement.parse(before.sql(table));
        copied.columns.removeIf(column -> emptied.stream().anyMatch(column.name::equalsIgnoreCase));
        steps.add(copy(table, copied, NEW, after));
        if (after.isAutoincrement()) {
            steps.add("INSERT INTO sqlite_sequence SELECT " + literal(OLD)
                    + ", max(seq) FROM sqlite_sequence WHERE name IN (" + literal(table) + ", " + literal(NEW) + ")");
        }
        if (after.isAutoincrement() || before.isAutoincrement()) {
            steps.add("DELETE FROM sqlite_sequence WHERE name IN (" + literal(table) + ", " + literal(NEW) + ")");
            steps.add("UPDATE sqlite_sequence SET name = " + literal(table) + " WHERE name = " + literal(OLD));
        }
        steps.add("PRAGMA writable_schema = ON");
        steps.add(rename(table, OLD, before.sql(OLD, clause -> !clause.isForeignKey())));
        steps.add(rename(NEW, table, after.sql(table)));
        steps.add("PRAGMA writable_schema = RESET");
        steps.add("DROP TABLE " + quote(OLD));
        attached.forEach(object -> steps.add(object[2]));
        return steps;
    }

    /** Runs statements that include a rebuild's. */
    public static void run(Session session, Iterable<String> statements) {
        session.schemaChanged();
        try {
            statements.forEach(session::execute);
        } catch (RuntimeException e) {
            session.execute("PRAGMA writable_schema = OFF");
            throw e;
        }
    }

    /** Copies the rows with their row ids. ABORT overrides a constraint that would silently replace or skip a row. */
    public static String copy(String from, CreateTableStatement before, String to, CreateTableStatement after) {
        List<String> columns = new ArrayList<>(after.storedColumns());
        columns.removeIf(column -> before.find(column).isEmpty());
        List<String> targets = new ArrayList<>(columns);
        Optional<String> alias = after.rowIdAlias();
        if (!before.withoutRowId
                && !after.withoutRowId
                && alias.flatMap(before::find).isEmpty()) {
            columns.add(CreateTableStatement.rowIdName(
                    before.columns.stream().map(column -> column.name).toList()));
            targets.add(alias.orElseGet(() -> CreateTableStatement.rowIdName(
                    after.columns.stream().map(column -> column.name).toList())));
        }
        return "INSERT OR ABORT INTO " + quote(to) + " (" + SqlText.quoteAll(targets) + ") SELECT "
                + SqlText.qualifyAll("t", columns) + " FROM " + quote(from) + " AS t";
    }

    /** The table's row and those of its automatic indexes, whose names hold the table's. */
    private static String rename(String from, String to, String sql) {
        return "UPDATE sqlite_schema SET tbl_name = " + literal(to) + ", sql = iif(type = 'table', " + literal(sql)
                + ", NULL),"
                + " name = iif(type = 'table', " + literal(to) + ", " + literal("sqlite_autoindex_" + to)
                + " || substr(name, length(" + literal("sqlite_autoindex_" + from) + ") + 1)) WHERE tbl_name = "
                + literal(from);
    }
}
