package io.modelstore.connection.internal;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.CannotAcquireLockException;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.jdbc.datasource.AbstractDataSource;
import org.springframework.jdbc.support.JdbcUtils;
import org.sqlite.SQLiteException;

/** Lends JDBC code the connection of the calling thread's transaction; or, outside of one, the writer until it closes. */
public final class JoiningDataSource extends AbstractDataSource {

    private static final Pattern DDL = Pattern.compile("(?is)\\b(create|alter|drop)\\b");

    private final Connections connections;

    public JoiningDataSource(Connections connections) {
        this.connections = connections;
    }

    @Override
    public Connection getConnection() {
        return proxy(Connection.class, new Loan());
    }

    @Override
    public Connection getConnection(String user, String password) {
        return getConnection();
    }

    private static <T> T proxy(Class<T> type, InvocationHandler handler) {
        return type.cast(
                Proxy.newProxyInstance(JoiningDataSource.class.getClassLoader(), new Class<?>[] {type}, handler));
    }

    private final class Loan implements InvocationHandler {

        private final @Nullable Transaction joined = connections.joinable();
        private final Transaction lease = joined != null
                ? joined
                : connections.begin(
                        connections.settings().readOnly() ? Transaction.Mode.GLANCE : Transaction.Mode.BARE);
        private final Session session = lease.session();
        /** The one connection of an in-memory database could write, even in a read-only transaction. */
        private final boolean guarded =
                connections.file() == null && !lease.isWritable() && lease.mode() != Transaction.Mode.BARE;

        private final List<Statement> statements = new ArrayList<>();
        private @Nullable Transaction manual;
        private boolean closed;

        Loan() {
            if (guarded) {
                session.execute("PRAGMA query_only = ON");
            }
        }

        @Override
        public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
                throws Throwable {
            String name = method.getName();
            if (closed
                    && !Set.of("close", "isClosed", "equals", "hashCode", "toString")
                            .contains(name)) {
                throw new SQLException("The connection is closed");
            }
            Object first = arguments == null ? null : arguments[0];
            return switch (name) {
                case "equals" ->
                    first != null && Proxy.isProxyClass(first.getClass()) && equals(Proxy.getInvocationHandler(first));
                case "isClosed" -> closed;
                case "getAutoCommit" -> joined == null && manual == null;
                case "setReadOnly", "setTransactionIsolation" -> null;
                case "close" -> {
                    close();
                    yield null;
                }
                case "setAutoCommit", "commit", "rollback" -> {
                    if (first instanceof Savepoint) {
                        yield pass(proxy, method, arguments);
                    }
                    control(name, Boolean.FALSE.equals(first));
                    yield null;
                }
                default -> pass(proxy, method, arguments);
            };
        }

        private @Nullable Object pass(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
                throws Throwable {
            if (method.getName().equals("prepareStatement") && requireNonNull(arguments).length == 2) {
                session.connection().getConnectionConfig().setGetGeneratedKeys(true);
            }
            Object result = call(session.connection(), method, arguments);
            if (result instanceof Statement statement) {
                statements.removeIf(JoiningDataSource::isClosed);
                statements.add(statement);
                return proxy(
                        method.getReturnType(),
                        (self, used, values) ->
                                used.getName().equals("getConnection") ? proxy : call(statement, used, values));
            }
            return result;
        }

        private void control(String name, boolean autoCommitOff) throws SQLException {
            if (joined != null) {
                if (!autoCommitOff) {
                    throw new SQLException(
                            "This connection is part of a ModelStore transaction, which ends by itself. Remove the call to "
                                    + name + ".");
                }
                return;
            }
            if (!autoCommitOff) {
                finish(name.equals("rollback") ? Transaction::rollback : Transaction::commit);
            }
            if (manual == null && (autoCommitOff || !name.equals("setAutoCommit"))) {
                manual = connections.begin(Transaction.Mode.WRITE);
            }
        }

        private void finish(Consumer<Transaction> how) {
            Transaction open = manual;
            manual = null;
            if (open != null) {
                connections.finish(open, how);
            }
        }

        private void close() {
            if (closed) {
                return;
            }
            closed = true;
            try {
                statements.forEach(JdbcUtils::closeStatement);
                session.connection().getConnectionConfig().setGetGeneratedKeys(false);
                finish(Transaction::rollback);
                if (guarded) {
                    session.execute("PRAGMA query_only = OFF");
                }
            } finally {
                if (joined == null) {
                    connections.end(lease);
                }
            }
        }

        private @Nullable Object call(Object target, Method method, @Nullable Object @Nullable [] arguments)
                throws Throwable {
            boolean takesSql =
                    method.getName().startsWith("execute") || method.getName().startsWith("prepare");
            if (takesSql
                    && arguments != null
                    && arguments[0] instanceof String sql
                    && DDL.matcher(sql).find()) {
                session.schemaChanged();
            }
            try {
                return method.invoke(target, arguments);
            } catch (InvocationTargetException e) {
                throw e.getCause() instanceof SQLiteException failure
                        ? withState(failure, session.failed(failure))
                        : requireNonNull(e.getCause());
            }
        }
    }

    /** The driver gives no SQLSTATE, by which Spring's JDBC support chooses its exception. */
    private static SQLException withState(SQLException failure, DataAccessException meaning) {
        String state = Stream.of(
                        Map.entry(DuplicateKeyException.class, "23505"),
                        Map.entry(DataIntegrityViolationException.class, "23000"),
                        Map.entry(CannotAcquireLockException.class, "40001"),
                        Map.entry(InvalidDataAccessResourceUsageException.class, "42000"))
                .filter(entry -> entry.getKey().isInstance(meaning))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("58000");
        return new SQLException(failure.getMessage(), state, failure.getErrorCode(), failure);
    }

    private static boolean isClosed(Statement statement) {
        try {
            return statement.isClosed();
        } catch (SQLException e) {
            return true;
        }
    }
}
