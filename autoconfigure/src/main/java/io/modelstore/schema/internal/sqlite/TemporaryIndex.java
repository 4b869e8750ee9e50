package io.modelstore.schema.internal.sqlite;

import static io.modelstore.connection.internal.text.SqlText.qualifyAll;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A full-text index in one connection's temporary database, for rows that the file's own index lacks while the file
 * may not be written.
 *
 * @param name a name that no other one has
 * @param table the quoted table, whose row ids become those of the documents
 * @param columns the columns to index
 * @param condition which of its rows {@code s} to index
 */
record TemporaryIndex(String name, String table, List<String> columns, String condition) {

    private static final String VERSIONS = "temp._modelstore_indexed_versions";

    /** Brings it in step with what the session sees, and gives its quoted name. */
    String refresh(Session session) {
        boolean queryOnly = session.number("PRAGMA query_only") == 1;
        try {
            if (queryOnly) {
                session.execute("PRAGMA query_only = OFF");
            }
            // A table and not a field, so that it is rolled back with the index.
            session.execute("CREATE TABLE IF NOT EXISTS " + VERSIONS + " (name TEXT PRIMARY KEY, version TEXT)");
            String version = session.number("PRAGMA data_version") + " " + columns;
            // The data version tells only of other connections' writes.
            if (!session.connection().isReadOnly()
                    || !version.equals(session.text("SELECT version FROM " + VERSIONS + " WHERE name = ?", index()))) {
                update(session);
                session.update("INSERT OR REPLACE INTO " + VERSIONS + " VALUES (?, ?)", index(), version);
            }
            return index();
        } catch (SQLException e) {
            throw session.failed(e);
        } finally {
            if (queryOnly) {
                session.execute("PRAGMA query_only = ON");
            }
        }
    }

    private String index() {
        return quote(name + "(temporary " + columns.size() + ")");
    }

    /** Each document keeps its text as it was written too, so that only changed rows are indexed again. */
    private void update(Session session) {
        String index = "temp." + index();
        String folded = String.join(", ", FullTextSql.numbered("c", columns.size()));
        List<String> written = FullTextSql.numbered("written", columns.size());
        session.execute("CREATE VIRTUAL TABLE IF NOT EXISTS " + index + " USING fts5 (" + folded + ", "
                + String.join(" UNINDEXED, ", written) + " UNINDEXED, " + FullTextSql.TOKENIZER + ")");
        String unchanged = IntStream.range(0, columns.size())
                .mapToObj(i -> "d." + written.get(i) + " IS CAST(s." + quote(columns.get(i)) + " AS TEXT)")
                .collect(joining(" AND "));
        session.update("DELETE FROM " + index + " WHERE rowid IN (SELECT d.rowid FROM " + index
                + " AS d WHERE NOT EXISTS (SELECT 1 FROM " + table + " AS s WHERE s._rowid_ = d.rowid AND " + condition
                + " AND " + unchanged + "))");
        String insert = "INSERT INTO " + index + " (rowid, " + folded + ", " + String.join(", ", written)
                + ") VALUES (?" + ", ?".repeat(2 * columns.size()) + ")";
        String missing = condition + " AND NOT EXISTS (SELECT 1 FROM " + index + " AS d WHERE d.rowid = s._rowid_)";
        Document.forEach(session, table, qualifyAll("s", columns), missing, document -> {
            List<@Nullable Object> values = document.folded();
            values.addAll(document.texts());
            session.update(insert, values.toArray());
        });
    }
}
