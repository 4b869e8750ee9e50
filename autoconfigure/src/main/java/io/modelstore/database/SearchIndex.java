package io.modelstore.database;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.search.SearchText;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.search.Bm25;
import io.modelstore.database.internal.search.FullText;
import io.modelstore.database.internal.search.SearchDrift;
import io.modelstore.database.internal.sql.Sql;
import io.modelstore.internal.value.Values;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;

/** The full-text index of one table, kept in {@code <table>_fts}. Search it with {@link Table#search}. */
public final class SearchIndex {

    private final Database database;
    private final String table;

    SearchIndex(Database database, String table) {
        this.database = database;
        this.table = table;
    }

    /** The name of the index's virtual table, if the table has one or is one. */
    public Optional<String> name() {
        return database.connections.read(session -> find(session).map(FullText::name));
    }

    /** Indexes these columns with FTS5, and keeps the index up to date. */
    public void enable(String... columns) {
        enable(new SearchOptions(), columns);
    }

    /** Indexes these columns. */
    public void enable(SearchOptions options, String... columns) {
        change(session -> {
            Catalog catalog = new Catalog(session);
            List<String> names = Arrays.stream(columns)
                    .map(column -> catalog.column(table, column).name())
                    .toList();
            if (names.isEmpty() || catalog.isWithoutRowId(table)) {
                throw new InvalidDataAccessApiUsageException(
                        "A search index needs at least one column, of a table that has row ids.");
            }
            Optional<FullText> present = FullText.over(session, table);
            if (present.isPresent() && !options.spec().replace()) {
                throw new InvalidDataAccessResourceUsageException(
                        "Table '" + table + "' already has a search index. Ask to replace it.");
            }
            present.ifPresent(index -> index.drop(session));
            FullText.of(catalog.table(table), names, options.spec())
                    .createStatements(catalog.rowId(table))
                    .forEach(session::execute);
        });
    }

    /** Adds the rows that the index lacks. Only {@link #rebuild()} notices changed and deleted ones. */
    public void populate() {
        change(session -> {
            FullText index = require(session);
            String rowId = "t." + new Catalog(session).rowId(table);
            session.execute("INSERT INTO " + quote(index.name()) + " (rowid, " + SqlText.quoteAll(index.columns())
                    + ") SELECT " + rowId + ", "
                    + SqlText.qualifyAll("t", index.columns()) + " FROM " + quote(table) + " AS t WHERE " + rowId
                    + " NOT IN (SELECT rowid FROM "
                    + quote(index.name() + "_docsize") + ")");
        });
    }

    /** Builds the index anew from the table. */
    public void rebuild() {
        change(session -> session.execute(require(session).command("rebuild")));
    }

    /** Merges the index's parts, which makes it smaller and faster. */
    public void optimize() {
        change(session -> session.execute(require(session).command("optimize")));
    }

    /** Drops the index and its triggers, if there is one. */
    public void disable() {
        change(session -> FullText.over(session, table).ifPresent(index -> index.drop(session)));
    }

    /** The join for plain words and quoted phrases. */
    Sql joinPlain(String text) {
        return join(index -> plainQuery(index, text));
    }

    private static String plainQuery(FullText index, String text) {
        if (index.fts4()) { // FTS4 takes a star for a prefix even inside quotes.
            return SearchText.plain(text.replace('*', ' '));
        }
        return SearchText.plain(text);
    }

    /** The join for a query in SQLite's full-text syntax. */
    Sql joinRaw(String query) {
        return join(index -> query);
    }

    /** The join that keeps a table's matching rows, and offers their {@code _search._rank}. */
    private Sql join(Function<FullText, String> queryFor) {
        SearchDrift.repair(database.connections, database.connections.read(this::require));
        return database.connections.read(session -> {
            FullText index = require(session);
            String name = quote(index.name());
            String rank = rankExpression(index);
            String match = queryFor.apply(index);
            // The LIMIT keeps matchinfo beside its MATCH.

            return new Sql(
                    " JOIN (SELECT rowid AS _id, " + rank + " AS _rank FROM " + name + " WHERE " + name
                            + " MATCH ? LIMIT -1 OFFSET 0) AS _search" + " ON _search._id = " + quote(table) + "."
                            + new Catalog(session).rowId(table),
                    Collections.singletonList(Values.encode(match)));
        });
    }

    /** FTS5 ranks its matches itself, and FTS4 needs our function. */
    private static String rankExpression(FullText index) {
        if (index.fts4()) {
            return Bm25.NAME + "(matchinfo(" + quote(index.name()) + ", '" + Bm25.FORMAT + "'))";
        }
        return "rank";
    }

    private Optional<FullText> find(Session session) {
        return FullText.over(session, table).or(() -> FullText.named(session, table));
    }

    private FullText require(Session session) {
        new Catalog(session).table(table);
        return find(session)
                .orElseThrow(() -> new InvalidDataAccessResourceUsageException(
                        "Table '" + table + "' has no search index. Enable one first."));
    }

    private void change(Consumer<Session> work) {
        database.change(session -> {
            session.schemaChanged();
            work.accept(session);
        });
    }
}
