package io.modelstore.store.internal;

import io.modelstore.ModelQuery;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.SqlErrors;
import io.modelstore.internal.Suggestions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.data.domain.Page;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.support.PageableExecutionUtils;

/** A query on one {@link SqliteTable}. */
public final class SqliteQuery<T> implements ModelQuery<T> {

    private static final Pattern NO_SUCH_COLUMN = Pattern.compile("no such column: (.*)");

    private final SqliteTable<T> table;
    private final Selection selection;
    private final Sort sort;

    SqliteQuery(SqliteTable<T> table, Selection selection, Sort sort) {
        this.table = table;
        this.selection = selection;
        this.sort = sort;
    }

    /** Adds a condition that is already safe SQL. */
    public SqliteQuery<T> where(Condition condition) {
        return with(selection.and(condition));
    }

    @Override
    public ModelQuery<T> where(String condition, Map<String, ?> parameters) {
        return where(fragment(condition).withNamed(parameters));
    }

    @Override
    public ModelQuery<T> where(String condition, @Nullable Object... parameters) {
        // Java passes a lone null as the array itself.
        return where(fragment(condition).withPositional(parameters == null ? new Object[1] : parameters));
    }

    private Fragment fragment(String condition) {
        return new Fragment(table.models(), table.entity(), condition);
    }

    @Override
    public SqliteQuery<T> orderBy(Sort order) {
        return new SqliteQuery<>(
                table, selection.orderedBy(order.isSorted() ? Ordering.terms(selection.table(), order) : ""), order);
    }

    @Override
    public SqliteQuery<T> limit(long limit) {
        return with(selection.window(notNegative(limit, "limit"), selection.offset()));
    }

    @Override
    public SqliteQuery<T> offset(long offset) {
        return with(selection.window(selection.limit(), notNegative(offset, "offset")));
    }

    /** A part of this query's own results. */
    public SqliteQuery<T> within(long most, long skip) {
        return with(selection.within(most, skip));
    }

    private long notNegative(long value, String what) {
        if (value < 0) {
            throw Failures.misuse(table.entity(), "the " + what + " is " + value + ". Give zero or more.");
        }
        return value;
    }

    private SqliteQuery<T> with(Selection changed) {
        return new SqliteQuery<>(table, changed, sort);
    }

    @Override
    public List<T> list() {
        return read(table.isFlat(), session -> load(session, selection), ArrayList::new);
    }

    private List<T> load(Session session, Selection rows) {
        Condition select = rows.select(rows.table().columns);
        return table.typed(
                table.loader(session).load(select.sql(), select.arguments().toArray(), 1));
    }

    @Override
    public Optional<T> first() {
        return within(1, 0).list().stream().findFirst();
    }

    /** Whether any model matches. */
    public boolean exists() {
        return with(selection.orderedBy("").within(1, 0)).count() > 0;
    }

    @Override
    public Stream<T> stream() {
        return read(true, session -> ModelStream.open(session, table, selection), Stream::empty);
    }

    @Override
    public Page<T> page(Pageable pageable) {
        return orderBy(pageable.getSort().and(sort)).pageInOwnOrder(pageable);
    }

    /** A page for which the caller has already set the whole order. */
    public Page<T> pageInOwnOrder(Pageable pageable) {
        Selection rows =
                pageable.isPaged() ? selection.within(pageable.getPageSize(), pageable.getOffset()) : selection;
        return read(
                false,
                session -> PageableExecutionUtils.getPage(load(session, rows), pageable, () -> count(session)),
                () -> Page.empty(pageable));
    }

    @Override
    public long count() {
        return read(true, this::count, () -> 0L);
    }

    private long count(Session session) {
        Condition count = selection.count();
        return session.number(count.sql(), count.arguments().toArray());
    }

    @Override
    public long delete() {
        return explained(
                () -> table.change(session -> table.delete(session, selection), session -> absent(session, () -> 0L)));
    }

    private <R> R read(boolean oneStatement, Function<Session, R> work, Supplier<R> empty) {
        return explained(() -> table.read(oneStatement, work, session -> absent(session, empty)));
    }

    /** A misspelt column is reported now, not on the day the first model is saved. */
    private <R> R absent(Session session, Supplier<R> empty) {
        try {
            Condition probe = selection.selectFromNothing();
            session.execute(probe.sql(), probe.arguments().toArray());
        } catch (InvalidDataAccessResourceUsageException e) {
            if (!String.valueOf(e.getMessage()).contains("no such table")) {
                throw e;
            }
        }
        return empty.get();
    }

    private <R> R explained(Supplier<R> work) {
        try {
            return work.get();
        } catch (InvalidDataAccessResourceUsageException e) {
            if (!(e.getCause() instanceof SQLException)
                    || selection.conditions().isEmpty()) {
                throw e;
            }
            String reason = SqlErrors.reason(e.getCause());
            Matcher column = NO_SUCH_COLUMN.matcher(reason);
            throw Failures.misuse(
                    table.entity(),
                    column.find()
                            ? "it has no column '" + column.group(1) + "'. "
                                    + Suggestions.forName(
                                            column.group(1), table.entity().columnNames())
                            : "SQLite refused the condition: " + reason
                                    + ". Correct it, and pass values as parameters.");
        }
    }
}
