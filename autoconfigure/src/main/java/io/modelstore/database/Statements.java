package io.modelstore.database;

import io.modelstore.connection.internal.Connections;
import io.modelstore.connection.internal.SqlToken;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Runs single statements that users wrote. */
final class Statements {

    private final Connections connections;

    Statements(Connections connections) {
        this.connections = connections;
    }

    long execute(String sql, @Nullable Object[] arguments) {
        @Nullable Object[] bound = bind(sql, arguments);
        return connections.write(session -> {
            long before = session.number("SELECT total_changes()");
            session.execute(sql, bound);
            session.schemaChanged();
            return session.number("SELECT iif(total_changes() = ?, 0, changes())", before);
        });
    }

    List<Map<String, Object>> query(String sql, @Nullable Object[] arguments) {
        @Nullable Object[] bound = bind(sql, arguments);
        return connections.glance(session -> session.list(sql, Statements::toMap, bound));
    }

    private static Map<String, Object> toMap(ResultSet row) throws SQLException {
        Map<String, Object> values = new LinkedHashMap<>();
        for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
            Object value = row.getObject(i);
            values.put(
                    row.getMetaData().getColumnLabel(i),
                    value instanceof Integer small ? (Object) small.longValue() : value);
        }
        return values;
    }

    private static @Nullable Object[] bind(String sql, @Nullable Object[] arguments) {
        List<SqlToken> tokens = SqlToken.scan(sql);
        boolean trigger = tokens.stream().limit(3).anyMatch(token -> token.is("trigger"));
        if (!trigger && tokens.stream().limit(Math.max(0, tokens.size() - 1)).anyMatch(token -> token.is(";"))) {
            throw new InvalidDataAccessApiUsageException(
                    "SQLite would drop everything after the first ';'. Run the statements one at a time.");
        }
        long wanted = tokens.stream()
                .filter(token -> token.kind() == SqlToken.Kind.PARAMETER)
                .count();
        if (wanted != arguments.length) {
            throw new InvalidDataAccessApiUsageException("The SQL has " + wanted + " parameters, but "
                    + arguments.length + " values were given. Pass one value for each.");
        }
        return Arrays.stream(arguments).map(Statements::encode).toArray();
    }

    private static @Nullable Object encode(@Nullable Object value) {
        if (value == null) {
            return null;
        }
        Codec codec = Scalars.of(value.getClass());
        if (codec == null) {
            throw new InvalidDataAccessApiUsageException("A " + value.getClass().getName()
                    + " cannot be a parameter. Pass text, a number, a time or bytes.");
        }
        return codec.encode(value);
    }
}
