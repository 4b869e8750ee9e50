package io.modelstore.connection.internal.sqlite.jdbc;

import io.modelstore.connection.internal.sqlite.Connections;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * A JDBC connection, as its user sees it. Within a transactional scope Spring keeps one until the scope ends, so there it
 * takes a {@link Loan} only while it has open statements.
 */
final class LentConnection implements InvocationHandler {

    private static final Set<String> ALLOWED_WHEN_CLOSED =
            Set.of("close", "isClosed", "equals", "hashCode", "toString");
    private static final Pattern ASKS_FOR_LAST_WRITE = Pattern.compile("(?i)\\b(last_insert_rowid|changes)\\s*\\(");

    private final Connections connections;
    private final boolean keptByScope = TransactionSynchronizationManager.isSynchronizationActive();
    private @Nullable Loan loan;

    /** The writer's turn during the loan before, if that was outside of a transaction; else 0. */
    private long lastTurn;

    private boolean closed;

    LentConnection(Connections connections) {
        this.connections = connections;
        if (!keptByScope) {
            loan();
        }
    }

    private Loan loan() {
        if (loan == null || loan.isOver()) {
            loan = new Loan(connections);
        }
        return loan;
    }

    @Override
    public @Nullable Object invoke(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        String name = method.getName();
        if (closed && !ALLOWED_WHEN_CLOSED.contains(name)) {
            throw new SQLException("The connection is closed");
        }
        Object first = arguments == null ? null : arguments[0];
        return switch (name) {
            case "equals" ->
                first != null && Proxy.isProxyClass(first.getClass()) && equals(Proxy.getInvocationHandler(first));
            case "hashCode" -> hashCode();
            case "toString" -> "A connection to " + connections.describe();
            case "isClosed" -> closed;
            case "getAutoCommit" -> loan().isAutoCommit();
            case "setReadOnly", "setTransactionIsolation" -> null;
            case "close" -> {
                close();
                yield null;
            }
            case "setAutoCommit" -> {
                if (Boolean.FALSE.equals(first)) {
                    loan().turnAutoCommitOff();
                } else {
                    loan().turnAutoCommitOn();
                }
                yield null;
            }
            case "commit" -> {
                loan().commit();
                yield null;
            }
            case "rollback" -> {
                if (first instanceof Savepoint) {
                    yield pass(proxy, method, arguments);
                }
                loan().rollback();
                yield null;
            }
            default -> pass(proxy, method, arguments);
        };
    }

    private @Nullable Object pass(Object proxy, Method method, @Nullable Object @Nullable [] arguments)
            throws Throwable {
        Loan current = loan();
        Object result;
        try {
            requireOwnLastWrite(current, arguments);
            result = current.callConnection(method, arguments);
        } catch (SQLException e) {
            pauseIfIdle(current);
            throw e;
        }
        if (!(result instanceof Statement statement)) {
            // Anything but a plain answer, such as the metadata, goes on using the connection.
            if (result == null || BeanUtils.isSimpleValueType(result.getClass())) {
                pauseIfIdle(current);
            }
            return result;
        }
        return Loan.proxy(method.getReturnType(), (self, used, values) -> {
            if (used.getName().equals("getConnection")) {
                return proxy;
            }
            if (used.getName().startsWith("execute")) {
                requireOwnLastWrite(current, values);
            }
            Object answer = current.call(statement, used, values);
            if (used.getName().equals("close")) {
                pauseIfIdle(current);
            }
            return answer;
        });
    }

    private void pauseIfIdle(Loan used) {
        if (keptByScope && used.isIdle()) {
            lastTurn = used.writerTurn();
            used.close();
        }
    }

    /** These functions tell of the writer's last statement, which another thread may have run during the pause. */
    private void requireOwnLastWrite(Loan current, @Nullable Object @Nullable [] arguments) throws SQLException {
        boolean othersCameBetween = lastTurn > 0 && current.writerTurn() > lastTurn + 1;
        if (othersCameBetween
                && arguments != null
                && arguments[0] instanceof String sql
                && ASKS_FOR_LAST_WRITE.matcher(sql).find()) {
            throw new SQLException(
                    "Other writes have run since this connection's last one, so last_insert_rowid() and"
                            + " changes() would tell of those. Use RETURNING or generated keys, or run both statements in a transaction.");
        }
    }

    private void close() {
        closed = true;
        if (loan != null) {
            loan.close();
        }
    }
}
