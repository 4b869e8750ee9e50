package io.modelstore.database;

import io.modelstore.connection.internal.Session;
import io.modelstore.internal.value.Values;
import java.sql.SQLException;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqlite.core.Codes;

/** Presents a {@link SqlFunction} to the driver. Each connection needs an adapter of its own. */
final class FunctionAdapter extends org.sqlite.Function {

    private final String name;
    private final SqlFunction function;

    private FunctionAdapter(String name, SqlFunction function) {
        this.name = name;
        this.function = function;
    }

    static Consumer<Session> registration(String name, int arity, boolean deterministic, SqlFunction function) {
        return session -> {
            try {
                create(
                        session.connection(),
                        name,
                        new FunctionAdapter(name, function),
                        arity,
                        deterministic ? FLAG_DETERMINISTIC : 0);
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
