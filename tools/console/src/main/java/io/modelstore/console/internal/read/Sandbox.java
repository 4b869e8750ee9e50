package io.modelstore.console.internal.read;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.SqliteSession;
import io.modelstore.connection.internal.sqlite.StrictNames;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.database.Database;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.store.internal.sqlite.usersql.FileSql;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;
import org.sqlite.SQLiteLimits;

/** Reads of one database that cannot write and cannot run for long, even on the only connection of an in-memory store. */
public final class Sandbox {

    public static final Duration PAGE_TIME = Duration.ofSeconds(2);
    /** For what a user has chosen to wait for. */
    static final Duration WAITING_TIME = Duration.ofSeconds(10);

    private static final Duration SORT_TIME = Duration.ofSeconds(60);

    static final Duration EXTRA_TIME = Duration.ofMillis(400);

    private static final int LONGEST_TYPED_VALUE = 16 << 20;

    public final Database database;

    private final Effort effort;

    public Sandbox(Database database) {
        this(database, new Effort());
    }

    public Sandbox(Database database, Effort effort) {
        this.database = database;
        this.effort = effort;
    }

    /** How long a sort or a filter may take. In memory the application has to wait for it too. */
    Duration sortTime() {
        return database.file().isPresent() ? SORT_TIME : WAITING_TIME;
    }

    /** Calls of the database within the work join its transaction, and so its limits. */
    public <R> R within(Duration limit, Function<Session, R> work) {
        return within(limit, 0, work);
    }

    private <R> R within(Duration limit, int freeChecks, Function<Session, R> work) {
        AtomicLong checks = new AtomicLong();
        return database.unwrap(Connections.class).read(session -> {
            long queryOnly = session.number("PRAGMA query_only");
            session.execute("PRAGMA query_only = ON");
            long deadline = System.nanoTime() + limit.toNanos();
            session.interruptWhen(() ->
                    effort.check() || (checks.incrementAndGet() > freeChecks && System.nanoTime() - deadline > 0));
            try {
                return work.apply(session);
            } catch (DataAccessException e) {
                if (System.nanoTime() - deadline > 0) {
                    throw new Refusal(
                            400,
                            "The query was stopped after " + limit.toMillis()
                                    + " ms. Narrow it, or use the modelstore command.");
                }
                throw e;
            } finally {
                session.interruptWhen(null);
                session.execute("PRAGMA query_only = " + queryOnly);
            }
        });
    }

    /** Hands over rows for as long as the taker returns true, and returns the column names. */
    public List<String> read(Query query, Duration limit, Predicate<@Nullable Object[]> taker) {
        return within(limit, session -> {
            String sql = query.sql();
            if (query.isTyped()) {
                TypedSql.check(session, sql);
                sql = StrictNames.enforce(session, SqlStatement.single(byValue(session, sql)));
            }
            // A negative length leaves the limit as it is.
            int longest = query.isTyped() ? LONGEST_TYPED_VALUE : -1;
            int usualLength = limitLength(session, longest);
            try {
                return session.query(sql, query.arguments().toArray(), result -> take(result, taker));
            } finally {
                limitLength(session, usualLength);
            }
        });
    }

    public List<@Nullable Object[]> rows(Query query, Duration limit) {
        List<@Nullable Object[]> rows = new ArrayList<>();
        read(query, limit, rows::add);
        return rows;
    }

    /**
     * Like {@link #read}, but returns false where the time runs out. The rows until then have been handed over. A short
     * query finishes even with no time at all, so that a busy machine still shows small tables whole.
     */
    public boolean attempt(Query query, Duration limit, Predicate<@Nullable Object[]> taker) {
        try {
            within(
                    limit,
                    Effort.FREE_CHECKS,
                    session -> session.query(query.sql(), query.arguments().toArray(), result -> take(result, taker)));
            return true;
        } catch (Refusal outOfTime) {
            return false;
        }
    }

    /** The steps by which SQLite would run a query. */
    List<String> plan(Query query) {
        return rows(query.within("EXPLAIN QUERY PLAN ", ""), PAGE_TIME).stream()
                .map(step -> String.valueOf(step[3]))
                .toList();
    }

    /** The steps that say how its own tables are read and sorted, without those of subqueries. */
    List<String> loops(Query query) {
        return rows(query.within("EXPLAIN QUERY PLAN ", ""), PAGE_TIME).stream()
                .filter(step -> Long.valueOf(0).equals(step[1]))
                .map(step -> String.valueOf(step[3]))
                .filter(step -> !step.contains("SUBQUERY"))
                .toList();
    }

    boolean sortsAllRows(Query query) {
        return plan(query).contains("USE TEMP B-TREE FOR ORDER BY");
    }

    /** The number of rows that a FROM clause gives, or nothing if counting takes long or fails. */
    public Optional<Long> count(Query from) {
        try {
            // With no WHERE, count(*) is one step that no time limit can stop.
            return Optional.of((Long) requireNonNull(
                    rows(from.within("SELECT count(1) FROM ", ""), EXTRA_TIME).get(0)[0]));
        } catch (Refusal | DataAccessException e) {
            return Optional.empty();
        }
    }

    /** Has decimals and times compare and compute as they do in the library. */
    private static String byValue(Session session, String sql) {
        try {
            return FileSql.of(session, sql).sql();
        } catch (BadValueException e) {
            throw new Refusal(400, "In this query, " + e.getMessage() + ".");
        }
    }

    private static List<String> take(ResultSet result, Predicate<@Nullable Object[]> taker) throws SQLException {
        List<String> names = ResultSets.names(result);
        boolean wanted = true;
        while (wanted && result.next()) {
            wanted = taker.test(ResultSets.row(result, names.size()));
        }
        return names;
    }

    private static int limitLength(Session session, int bytes) {
        try {
            return SqliteSession.driverConnection(session)
                    .getDatabase()
                    .limit(SQLiteLimits.SQLITE_LIMIT_LENGTH.getId(), bytes);
        } catch (SQLException e) {
            throw session.failed(e);
        }
    }
}
