package io.modelstore.database.internal.statement;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.Values;
import java.sql.SQLException;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sqlite.core.Codes;

/** Presents a Java function to the driver. Each connection needs an adapter of its own. */
public final class FunctionAdapter extends org.sqlite.Function {

    private final String name;
    private final Function<@Nullable Object[], @Nullable Object> function;

    private FunctionAdapter(String name, Function<@Nullable Object[], @Nullable Object> function) {
        this.name = name;
        this.function = function;
    }

    public static Consumer<Session> registration(
            String name, int arity, Function<@Nullable Object[], @Nullable Object> function) {
        return registration(name, arity, 0, function);
    }

    /** For a function whose result depends on its arguments alone. */
    public static Consumer<Session> deterministicRegistration(
            String name, int arity, Function<@Nullable Object[], @Nullable Object> function) {
        return registration(name, arity, FLAG_DETERMINISTIC, function);
    }

    private static Consumer<Session> registration(
            String name, int arity, int flags, Function<@Nullable Object[], @Nullable Object> function) {
        return session -> {
            try {
                create(session.connection(), name, new FunctionAdapter(name, function), arity, flags);
            } catch (SQLException e) {
                throw session.failed(e);
            }
        };
    }

    @Override
    protected void xFunc() throws SQLException {
        @Nullable Object[] arguments = new Object[args()];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = switch (value_type(i)) {
                case Codes.SQLITE_INTEGER -> value_long(i);
                case Codes.SQLITE_FLOAT -> value_double(i);
                case Codes.SQLITE_TEXT -> value_text(i);
                case Codes.SQLITE_BLOB -> Objects.requireNonNullElse(value_blob(i), new byte[0]);
                default -> null;
            };
        }
        try {
            give(Values.encode(function.apply(arguments)));
        } catch (RuntimeException e) {
            error("the function " + name + " threw " + e);
        }
    }

    private void give(@Nullable Object stored) throws SQLException {
        if (stored instanceof Long whole) {
            result(whole.longValue());
        } else if (stored instanceof Double real) {
            result(real.doubleValue());
        } else if (stored instanceof byte[] bytes) {
            result(bytes);
        } else {
            result((String) stored);
        }
    }
}
