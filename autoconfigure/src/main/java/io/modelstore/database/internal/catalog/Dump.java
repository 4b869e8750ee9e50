package io.modelstore.database.internal.catalog;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.sql.SqlLiterals;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.springframework.dao.DataAccessResourceFailureException;

/** Writes a database as SQL that makes it again, with its row ids, counters and search indexes. */
public final class Dump {

    private final Session session;
    private final Catalog catalog;
    private final Appendable out;

    public Dump(Session session, Appendable out) {
        this.session = session;
        this.catalog = new Catalog(session);
        this.out = out;
    }

    public void write() {
        line("PRAGMA foreign_keys = OFF");
        line("BEGIN TRANSACTION");
        List<String> virtual = new ArrayList<>();
        for (String table : catalog.names("table")) {
            if (catalog.virtualModule(table).isPresent()) {
                virtual.add(table);
            } else {
                line(requireNonNull(catalog.sql("table", table)));
                rows(table);
            }
        }
        if (session.hasTable("sqlite_sequence") && session.number("SELECT count(*) FROM sqlite_sequence") > 0) {
            line("DELETE FROM sqlite_sequence");
            rows("sqlite_sequence", List.of("name", "seq"));
        }
        registerVirtualTables(virtual);
        session.list(
                        "SELECT sql FROM sqlite_schema WHERE type <> 'table' AND sql NOT NULL ORDER BY type = 'trigger', rowid",
                        row -> row.getString(1))
                .forEach(this::line);
        if (session.number("PRAGMA user_version") != 0) {
            line("PRAGMA user_version = " + session.number("PRAGMA user_version"));
        }
        line("COMMIT");
    }

    /** CREATE VIRTUAL TABLE would make the tables behind it again, which the dump has already filled. */
    private void registerVirtualTables(List<String> tables) {
        if (tables.isEmpty()) {
            return;
        }
        line("PRAGMA writable_schema = ON");
        for (String table : tables) {
            line("INSERT INTO sqlite_schema (type, name, tbl_name, rootpage, sql) VALUES ('table', "
                    + SqlText.literal(table) + ", " + SqlText.literal(table) + ", 0, "
                    + SqlLiterals.of(catalog.sql("table", table)) + ")");
        }
        line("PRAGMA writable_schema = RESET");
    }

    private void rows(String table) {
        CreateTableStatement source = catalog.source(table);
        List<String> columns = new ArrayList<>(source.storedColumns());
        if (!source.withoutRowId && source.rowIdAlias().isEmpty()) {
            columns.add(0, catalog.rowId(table));
        }
        rows(table, columns);
    }

    private void rows(String table, List<String> columns) {
        String insert = "INSERT INTO " + quote(table) + " (" + SqlText.quoteAll(columns) + ") VALUES (";
        session.forEachRow(
                "SELECT " + SqlText.qualifyAll("t", columns) + " FROM " + quote(table) + " AS t",
                Session.NO_ARGUMENTS,
                row -> line(Arrays.stream(ResultSets.row(row, columns.size()))
                        .map(SqlLiterals::of)
                        .collect(joining(", ", insert, ")"))));
    }

    private void line(String statement) {
        try {
            // A view keeps a trailing comment, which would swallow the semicolon.
            boolean mayEndInComment = statement.startsWith("CREATE")
                    && statement.substring(statement.lastIndexOf('\n') + 1).contains("--");
            out.append(statement);
            if (mayEndInComment) {
                out.append('\n');
            }
            out.append(";\n");
        } catch (IOException e) {
            throw new DataAccessResourceFailureException("The dump could not be written: " + e.getMessage(), e);
        }
    }
}
