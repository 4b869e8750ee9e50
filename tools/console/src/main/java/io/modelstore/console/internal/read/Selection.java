package io.modelstore.console.internal.read;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.Session;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.ColumnInfo;
import io.modelstore.database.ColumnType;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.database.View;
import io.modelstore.database.internal.catalog.Catalog;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/** The rows of a table or view that a link's filters, search and order choose. */
public final class Selection {

    public final String name;
    public final List<ColumnInfo> columns;
    public final List<Filter> filters;
    public final String schema;

    /** Empty for a view. */
    public final List<String> key;

    private final Sandbox sandbox;
    private final Link link;

    public Selection(Sandbox sandbox, Link link) {
        this.sandbox = sandbox;
        this.link = link;
        name = link.get("name");
        View view = sandbox.database.view(name);
        Table table = sandbox.database.table(name);
        if (view.exists()) {
            columns = view.columns();
            schema = view.schema();
            key = List.of();
        } else if (table.exists()) {
            columns = table.columns();
            schema = table.schema();
            key = table.primaryKey();
        } else {
            throw new Refusal(404, "There is no table or view '" + name + "'. Start again from the tables.");
        }
        filters = Filter.allIn(link);
    }

    public List<String> names() {
        return columns.stream().map(ColumnInfo::name).toList();
    }

    public Query from() {
        List<Query> conditions = new ArrayList<>();
        for (Filter filter : filters) {
            conditions.add(condition(filter));
        }
        for (String word : StringUtils.tokenizeToStringArray(link.get("search"), " ")) {
            // GLOB with both cases of each letter, since LIKE folds ASCII alone.
            String pattern = word.codePoints().mapToObj(Selection::eitherCase).collect(joining("", "*", "*"));
            conditions.add(Query.of(
                    names().stream()
                            .map(column -> Database.quoteName(column) + " GLOB ?")
                            .collect(joining(" OR ", "(", ")")),
                    Collections.nCopies(columns.size(), pattern)));
        }
        return Filter.from(name, conditions);
    }

    private Query condition(Filter filter) {
        ValueOrder order = orderOf(filter.column());
        // As ids, 10.5 and 10.50 are two rows.
        if (!filter.comparesSize() && key.stream().anyMatch(filter.column()::equalsIgnoreCase)) {
            return order.asStored(filter);
        }
        return order.condition(filter);
    }

    private static String eitherCase(int letter) {
        String typed = Character.toString(letter);
        if (Character.isLetter(letter)) {
            String lower = Character.toString(Character.toLowerCase(letter));
            String upper = Character.toString(Character.toUpperCase(letter));
            return "[" + lower + upper + typed + "]";
        }
        boolean wildcard = "*?[".contains(typed);
        return wildcard ? "[" + typed + "]" : typed;
    }

    /** How long a page of these rows may take. */
    public Duration timeLimit() {
        boolean compares = !link.get("sort").isEmpty() || filters.stream().anyMatch(Filter::comparesValue);
        return compares ? Sandbox.SORT_TIME : Sandbox.PAGE_TIME;
    }

    /**
     * The page that the link's {@code cursor} or {@code page} asks for, or else the first. From a cursor, a table's
     * page costs the same at any depth; a view has no key, so its earlier rows are skipped.
     *
     * @param mapper gets each row's stored values by column, with the {@link #key} even if that is the row id
     */
    public <T> Page<T> page(int size, Function<Map<String, Object>, T> mapper) {
        return new Pager(sandbox, this, link, size).read(mapper);
    }

    public Query select(String terms) {
        return select(terms, Query.ALWAYS, order());
    }

    Query select(String terms, Query range, RowOrder order) {
        return Query.joined(" AND ", List.of(from(), range)).within("SELECT " + terms + " FROM ", order.clause());
    }

    RowOrder order() {
        List<RowOrder.Term> terms = new ArrayList<>();
        if (!link.get("sort").isEmpty()) {
            boolean down = !link.get("down").isEmpty();
            terms.add(new RowOrder.Term(orderOf(link.get("sort")).sortTerm(), down, true));
        }
        if (!key.isEmpty()) {
            terms.addAll(sandbox.within(Sandbox.PAGE_TIME, this::keyTerms));
        }
        return new RowOrder(terms, !key.isEmpty());
    }

    /** Several rows may have null for a key, unless that is the row id or the table has none. */
    private List<RowOrder.Term> keyTerms(Session session) {
        Catalog catalog = new Catalog(session);
        boolean hasIndex = session.number("SELECT count(*) FROM pragma_index_list(?) WHERE origin = 'pk'", name) > 0;
        boolean nullable = hasIndex && !catalog.isWithoutRowId(name);
        List<RowOrder.Term> terms = new ArrayList<>();
        key.forEach(column -> terms.add(new RowOrder.Term(Database.quoteName(column), false, nullable)));
        if (nullable) {
            terms.add(new RowOrder.Term(catalog.rowId(name), false, false));
        }
        return terms;
    }

    private ValueOrder orderOf(String column) {
        known(column);
        return new ValueOrder(sandbox, name, column, isText(column));
    }

    private boolean isText(String column) {
        return columns.stream()
                .anyMatch(each -> each.name().equalsIgnoreCase(column) && each.affinity() == ColumnType.TEXT);
    }

    /** The commonest values of a column, each with its number of rows. */
    public Query tallies(String column) {
        String value = orderOf(column).groupTerm();
        return from().within(
                        "SELECT " + known(column) + ", count(*) FROM ",
                        " GROUP BY " + value + " ORDER BY 2 DESC, " + value);
    }

    /** The column quoted for SQL, if there is one of this name. */
    public String known(String column) {
        if (Stream.concat(names().stream(), key.stream()).noneMatch(column::equalsIgnoreCase)) {
            throw new Refusal(404, "'" + name + "' has no column '" + column + "'. Start again from the table.");
        }
        return Database.quoteName(column);
    }
}
