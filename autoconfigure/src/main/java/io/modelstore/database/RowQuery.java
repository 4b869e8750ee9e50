package io.modelstore.database;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.sql.Sql;
import io.modelstore.database.internal.write.RowWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** An immutable query on a table or view. Each refinement returns a new query. */
public final class RowQuery {

    private final Database database;
    private final String table;
    private Sql join = Sql.NONE;
    private Sql filter = Sql.NONE;
    private String select = "";
    private String order = "";
    private long limit = -1;
    private long offset;

    RowQuery(Database database, String table) {
        this.database = database;
        this.table = table;
    }

    /**
     * A row with its primary key.
     *
     * @param key the key's value; a list if it is compound, and the row id if the table declares none
     * @param row the row
     */
    public record Keyed(@Nullable Object key, Map<String, Object> row) {}

    /** Adds an SQL condition, with a value for each {@code ?} or one Map for its {@code :names}. */
    public RowQuery where(String condition, @Nullable Object... arguments) {
        return where(Sql.fragment(condition, arguments));
    }

    RowQuery where(Sql condition) {
        String opening = filter.text().isEmpty() ? " WHERE (" : " AND (";
        return with(copy -> copy.filter = filter.then(opening).then(condition).then(")"));
    }

    RowQuery ranked(Sql searchJoin) {
        return with(copy -> {
            copy.join = searchJoin;
            copy.order = "_search._rank";
        });
    }

    /** Keeps only these columns. */
    public RowQuery select(String... columns) {
        return with(copy -> copy.select = SqlText.qualifyAll(quote(table), List.of(columns)));
    }

    /** Gives these SQL expressions, such as {@code "name, age * 12 as months"}, for each row. */
    public RowQuery selectSql(String expressions) {
        return with(copy ->
                copy.select = Sql.fragment(expressions, Session.NO_ARGUMENTS).text());
    }

    /** Sorts by SQL terms, such as {@code "age desc, name"}. Do not pass a user's text. */
    public RowQuery orderBy(String terms) {
        return with(
                copy -> copy.order = Sql.fragment(terms, Session.NO_ARGUMENTS).text());
    }

    /** Keeps at most this many rows. */
    public RowQuery limit(long rows) {
        return with(copy -> copy.limit = notNegative(rows));
    }

    /** Skips this many rows. */
    public RowQuery offset(long rows) {
        return with(copy -> copy.offset = notNegative(rows));
    }

    /** The rows. */
    public List<Map<String, Object>> list() {
        Sql query = statement(columns());
        return database.query(query.text(), query.values());
    }

    /** The rows, in bounded memory; see {@link Database#stream}. */
    public Stream<Map<String, Object>> stream() {
        Sql query = statement(columns());
        return database.stream(query.text(), query.values());
    }

    /** The first row. */
    public Optional<Map<String, Object>> first() {
        long rows = limit == 0 ? 0 : 1;
        return limit(rows).list().stream().findFirst();
    }

    /** The rows of a table with their primary keys, in bounded memory. */
    public Stream<Keyed> withKeys() {
        List<String> key =
                database.connections.read(session -> new Catalog(session).key(new Catalog(session).table(table)));
        List<String> aliases = IntStream.range(0, key.size())
                .mapToObj(i -> "_modelstore_key" + i)
                .toList();
        Sql query = statement(columns()
                + IntStream.range(0, key.size())
                        .mapToObj(i -> ", " + quote(table) + "." + quote(key.get(i)) + " AS " + aliases.get(i))
                        .collect(joining()));
        return database.stream(query.text(), query.values())
                .map(row -> new Keyed(
                        RowWriter.asKey(aliases.stream().map(row::remove).toArray()), row));
    }

    /** The number of rows. */
    public long count() {
        Sql query = statement("1");
        return (Long) requireNonNull(database.query("SELECT count(*) AS n FROM (" + query.text() + ")", query.values())
                .get(0)
                .get("n"));
    }

    /** Deletes the rows from a table, and returns their number. */
    public long delete() {
        return database.connections.write(session -> {
            Catalog catalog = new Catalog(session);
            String handle = SqlText.qualifyAll(quote(table), catalog.rowHandle(catalog.table(table)));
            Sql query = statement(handle);
            return session.update(
                    "DELETE FROM " + quote(table) + " WHERE (" + handle + ") IN (" + query.text() + ")",
                    query.values());
        });
    }

    /** The SQL that {@link #list()} runs, with a {@code ?} for each argument. */
    public String sql() {
        return statement(columns()).text();
    }

    private String columns() {
        return select.isEmpty() ? quote(table) + ".*" : select;
    }

    Sql statement(String expressions) {
        Sql query = new Sql("SELECT " + expressions + " FROM " + quote(table), List.of())
                .then(join)
                .then(filter);
        if (!order.isEmpty()) {
            query = query.then(" ORDER BY " + order);
        }
        if (limit >= 0 || offset != 0) {
            query = query.then(" LIMIT " + limit + " OFFSET " + offset);
        }
        return query;
    }

    private static long notNegative(long rows) {
        if (rows < 0) {
            throw new InvalidDataAccessApiUsageException(
                    "A limit or offset cannot be " + rows + ". Give zero or more.");
        }
        return rows;
    }

    private RowQuery with(Consumer<RowQuery> change) {
        RowQuery copy = new RowQuery(database, table);
        copy.join = join;
        copy.filter = filter;
        copy.select = select;
        copy.order = order;
        copy.limit = limit;
        copy.offset = offset;
        change.accept(copy);
        return copy;
    }
}
