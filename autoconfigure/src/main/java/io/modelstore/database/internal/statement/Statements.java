package io.modelstore.database.internal.statement;

import io.modelstore.connection.internal.ResultSets;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.connection.internal.sqlite.StrictNames;
import io.modelstore.connection.internal.text.SqlStatement;
import io.modelstore.database.internal.ddl.Rebuild;
import io.modelstore.database.internal.search.FullText;
import io.modelstore.database.internal.sql.Sql;
import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.Values;
import java.sql.ResultSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Runs SQL that users wrote, each statement on the connection and in the kind of transaction it needs. */
public final class Statements implements RawQueries {

    private final Connections connections;
    /** Temporary tables, and databases attached by plain SQL, exist on the writer alone. */
    private volatile boolean readsNeedWriter;

    public Statements(Connections connections) {
        this.connections = connections;
    }

    public long execute(String sql, @Nullable Object[] arguments) {
        SqlStatement statement = SqlStatement.single(sql);
        @Nullable Object[] values = Sql.bind(statement, arguments);
        return route(statement, session -> {
            session.execute(StrictNames.enforce(session, statement), values);
            return statement.changesRows() ? session.number("SELECT changes()") : 0;
        });
    }

    public List<Map<String, Object>> query(String sql, @Nullable Object[] arguments) {
        List<Map<String, Object>> rows = new ArrayList<>();
        forEachRow(sql, arguments, names -> row -> rows.add(Values.toMap(names, row)));
        return rows;
    }

    public Stream<Map<String, Object>> stream(String sql, @Nullable Object[] arguments) {
        Spool spool = new Spool();
        List<String> columns = new ArrayList<>();
        try {
            forEachRow(sql, arguments, names -> {
                columns.addAll(names);
                return spool::add;
            });
        } catch (RuntimeException e) {
            spool.close();
            throw e;
        }
        return spool.drain().map(row -> Values.toMap(columns, row));
    }

    @Override
    public void forEachRow(
            String sql, @Nullable Object[] arguments, Function<List<String>, Consumer<@Nullable Object[]>> sink) {
        SqlStatement statement = SqlStatement.single(sql);
        @Nullable Object[] values = Sql.bind(statement, arguments);
        route(
                statement,
                session -> session.run(StrictNames.enforce(session, statement), values, prepared -> {
                    if (prepared.execute()) {
                        try (ResultSet result = prepared.getResultSet()) {
                            List<String> names = ResultSets.names(result);
                            Consumer<@Nullable Object[]> rows = sink.apply(names);
                            while (result.next()) {
                                rows.accept(ResultSets.row(result, names.size()));
                            }
                        }
                    }
                    return 0L;
                }));
    }

    private long route(SqlStatement statement, Function<Session, Long> work) {
        if (statement.startsWith("begin", "commit", "end", "rollback", "savepoint", "release")) {
            throw new InvalidDataAccessApiUsageException(
                    "Connections are shared, so SQL cannot start or end a transaction. Use inTransaction, which nests.");
        }
        notePrivateState(statement);
        if (statement.startsWith("vacuum")) {
            return connections.outsideTransaction("VACUUM", session -> {
                long result = work.apply(session);
                FullText.rebuildWhereRowIdsMove(session);
                return result;
            });
        }
        boolean setting = statement.startsWith("pragma", "attach", "detach");
        if (setting || statement.isQuery()) {
            boolean onWriter = (setting || readsNeedWriter)
                    && connections.current() == null
                    && !connections.settings().readOnly();
            if (onWriter) {
                return connections.outsideTransaction("This", work);
            }
            return connections.readOneStatement(work);
        }
        return connections.write(session -> {
            if (!statement.changesRows()) {
                session.schemaChanged();
            }
            return work.apply(session);
        });
    }

    private void notePrivateState(SqlStatement statement) {
        boolean createsTemporary = statement.startsWith("create")
                && statement.tokens().stream().limit(3).anyMatch(token -> token.isAnyOf("temp", "temporary"));
        if (createsTemporary || statement.startsWith("attach")) {
            readsNeedWriter = true;
        }
    }

    /** Runs a script in one transaction. Settings and VACUUM at either end of it run outside of that. */
    public void executeScript(String script) {
        List<SqlStatement> all = new ArrayList<>(SqlStatement.split(script));
        BiFunction<Session, SqlStatement, String> strictSql =
                StrictNames.repeatsSchema(all) ? StrictNames::enforceInRepeatedSchema : StrictNames::enforce;
        all.removeIf(statement -> statement.startsWith("begin", "commit", "end"));
        all.forEach(statement -> Sql.bind(statement, Session.NO_ARGUMENTS));
        int start = (int) all.stream().takeWhile(Statements::standsAlone).count();
        int last = all.size();
        while (last > start && standsAlone(all.get(last - 1))) {
            last--;
        }
        List<SqlStatement> body = all.subList(start, last);
        boolean joinsHost = connections.isInUnjoinedHost() && all.stream().noneMatch(Statements::standsAlone);
        if (joinsHost || connections.current() != null || body.stream().anyMatch(Statements::setsForeignKeys)) {
            if (all.stream().anyMatch(Statements::setsForeignKeys)) {
                throw new InvalidDataAccessApiUsageException(
                        "SQLite ignores PRAGMA foreign_keys inside a transaction, so"
                                + " deletes would cascade. Put it first in the script, and run that outside of any transaction.");
            }
            connections.write(session -> runAll(session, all, strictSql));
            return;
        }
        int end = last;
        connections.outsideTransaction("A script", writer -> {
            long foreignKeys = writer.number("PRAGMA foreign_keys");
            try {
                all.subList(0, start).forEach(statement -> execute(statement.text(), Session.NO_ARGUMENTS));
                connections.write(session -> runAll(session, body, strictSql));
                all.subList(end, all.size()).forEach(statement -> execute(statement.text(), Session.NO_ARGUMENTS));
                return true;
            } finally {
                writer.execute("PRAGMA foreign_keys = " + foreignKeys);
            }
        });
    }

    private boolean runAll(
            Session session, List<SqlStatement> statements, BiFunction<Session, SqlStatement, String> strictSql) {
        for (SqlStatement statement : statements) {
            if (statement.startsWith("rollback") && statement.tokens().stream().noneMatch(token -> token.is("to"))) {
                throw new InvalidDataAccessApiUsageException("The script rolls back, so none of it was kept.");
            }
            notePrivateState(statement);
        }
        // Lazily, since the names in a statement can be checked only after those before it have run.
        Rebuild.run(
                session,
                () -> statements.stream()
                        .map(statement -> strictSql.apply(session, statement))
                        .iterator());
        return true;
    }

    private static boolean standsAlone(SqlStatement statement) {
        return statement.startsWith("pragma", "vacuum", "attach", "detach");
    }

    private static boolean setsForeignKeys(SqlStatement statement) {
        return statement.startsWith("pragma")
                && statement.tokens().size() > 2
                && statement.tokens().get(1).is("foreign_keys");
    }
}
