package io.modelstore.console.internal.read;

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
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StringUtils;

/** The rows of a table or view that a link's filters, search and order choose. */
public final class Selection {

    public final String name;
    public final List<ColumnInfo> columns;
    public final List<Filter> filters;
    public final String schema;

    /** Empty for a view. */
    public final List<String> key;

    /** Null if there is no search, or if it reads all columns, as the parameter {@code scan} asks. */
    public final @Nullable IndexSearch indexSearch;

    private final Sandbox sandbox;
    private final Link link;
    private @Nullable List<Query> knownConditions;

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
        String search = link.get("search");
        if (search.isBlank() || key.isEmpty() || !link.get("scan").isEmpty()) {
            indexSearch = null;
        } else {
            indexSearch = sandbox.within(sandbox.sortTime(), session -> IndexSearch.of(session, name, search))
                    .orElse(null);
        }
    }

    public List<String> names() {
        return columns.stream().map(ColumnInfo::name).toList();
    }

    /** A FROM clause and its WHERE, to which more can be added with AND. */
    public Query from() {
        return from(conditions());
    }

    /** The same with other conditions in place of the selection's. */
    Query from(List<Query> chosen) {
        if (indexSearch == null) {
            return Filter.from(name, chosen);
        }
        Query rows = Filter.from(name, chosen).and(indexSearch.condition());
        return Query.joined("", List.of(indexSearch.join(), rows));
    }

    /** One for each filter, and for each word of a search with no index. */
    List<Query> conditions() {
        if (knownConditions == null) {
            knownConditions = List.copyOf(findConditions());
        }
        return knownConditions;
    }

    private List<Query> findConditions() {
        boolean mayHaveNames = !key.isEmpty() && isNarrowed() && !isARowsAddress();
        List<NamedReference> references = mayHaveNames ? NamedReference.allOf(sandbox.database, name) : List.of();
        List<Query> conditions = new ArrayList<>();
        for (Filter filter : filters) {
            Query onValue = condition(filter);
            conditions.add(references.stream()
                    .filter(reference -> reference.covers(filter.column()))
                    .findFirst()
                    .map(reference -> reference.widen(sandbox, filter, onValue))
                    .orElse(onValue));
        }
        if (indexSearch != null) {
            return conditions;
        }
        for (String word : StringUtils.tokenizeToStringArray(link.get("search"), " ")) {
            conditions.add(ScanSearch.condition(sandbox, this, word, references));
        }
        return conditions;
    }

    /** The key of a deleted row must never be taken for the name of another. */
    private boolean isARowsAddress() {
        return !link.page().equals("table")
                && key.stream()
                        .allMatch(part -> filters.stream()
                                .anyMatch(filter -> filter.column().equalsIgnoreCase(part)));
    }

    /** Whether there is a filter or a search. */
    boolean isNarrowed() {
        return !filters.isEmpty() || !link.get("search").isBlank();
    }

    private Query condition(Filter filter) {
        ValueOrder order = orderOf(filter.column());
        // As ids, 10.5 and 10.50 are two rows.
        if (!filter.comparesSize() && key.stream().anyMatch(filter.column()::equalsIgnoreCase)) {
            return order.asStored(filter);
        }
        return order.condition(filter);
    }

    /** How long a page of these rows may take. */
    public Duration timeLimit() {
        boolean mayReadAll =
                isNarrowed() || !link.get("sort").isEmpty() || !link.get("page").isEmpty();
        return mayReadAll ? sandbox.sortTime() : Sandbox.PAGE_TIME;
    }

    public RowCount count(Duration limit) {
        return isNarrowed() ? RowCount.of(sandbox, from(), limit) : RowCount.ofAll(sandbox, name, limit);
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

    /** The same, but a filter or search that has to read many rows is {@link Page#stopped} when the budget ends. */
    public <T> Page<T> page(int size, Budget budget, Function<Map<String, Object>, T> mapper) {
        return new Pager(sandbox, this, link, size).stoppingAfter(budget).read(mapper);
    }

    /** The same, but the page is then short or empty, and its {@link Page#next} goes on from where it stopped. */
    public <T> Page<T> pageInSteps(int size, Budget budget, Function<Map<String, Object>, T> mapper) {
        return new Pager(sandbox, this, link, size).pausingAfter(budget).read(mapper);
    }

    public Query select(String terms) {
        // A search joins columns of its own.
        String own = terms.equals("*") ? Database.quoteName(name) + ".*" : terms;
        return select(own, Query.ALWAYS, order());
    }

    Query select(String terms, Query range, RowOrder order) {
        return from().and(range).within("SELECT " + terms + " FROM ", order.clause());
    }

    @Nullable
    ValueOrder sortColumn() {
        return link.get("sort").isEmpty() ? null : orderOf(link.get("sort"));
    }

    RowOrder order() {
        List<RowOrder.Term> terms = new ArrayList<>();
        ValueOrder sorted = sortColumn();
        if (sorted != null) {
            boolean down = !link.get("down").isEmpty();
            terms.add(new RowOrder.Term(sorted.sortTerm(), down, true));
        } else if (indexSearch != null) {
            if (indexSearch.ranked()) {
                terms.add(new RowOrder.Term(IndexSearch.RANK, false, false));
            }
            terms.add(new RowOrder.Term(IndexSearch.DOCUMENT, false, false));
            return new RowOrder(terms, true);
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
        // A view's values need not be of the type that it declares.
        boolean isInteger = !key.isEmpty() && has(column, ColumnType.INTEGER);
        return new ValueOrder(sandbox, name, column, has(column, ColumnType.TEXT), isInteger);
    }

    private boolean has(String column, ColumnType affinity) {
        return columns.stream().anyMatch(each -> each.name().equalsIgnoreCase(column) && each.affinity() == affinity);
    }

    /** What is the same for a column's equal values. */
    String groupTerm(String column) {
        return orderOf(column).groupTerm();
    }

    /** The commonest values of a column, each with its number of rows. */
    public Query tallies(String column) {
        String value = groupTerm(column);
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
