package io.modelstore.connection.internal.postgres;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.Text;
import io.modelstore.internal.value.BinaryUuid;
import io.modelstore.internal.value.Scalars;
import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.time.LocalDate;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Passes stored forms to the driver, and takes those of keys from it. */
final class PostgresValues {

    private PostgresValues() {}

    /** Text has no type of its own, so that the server reads it as whatever it meets, such as a uuid. */
    static void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
        if (value instanceof String text) {
            statement.setObject(index, sendable(text), Types.OTHER);
        } else {
            statement.setObject(index, value instanceof BinaryUuid id ? id.bytes() : value);
        }
    }

    /** The server would abort the transaction over a NUL, and the driver would send half a pair as a question mark. */
    private static String sendable(String text) {
        if (text.indexOf('\0') >= 0) {
            throw new InvalidDataAccessApiUsageException(
                    "An id or a parameter has a NUL character, which PostgreSQL's text cannot hold. Remove it.");
        }
        if (Text.loneSurrogate(text) >= 0) {
            throw new InvalidDataAccessApiUsageException("An id or a parameter has half a surrogate pair, which UTF-8"
                    + " cannot hold. Cut text at whole characters.");
        }
        return text;
    }

    static @Nullable Object stored(ResultSet row, int column) throws SQLException {
        Object value = row.getObject(column);
        if (value instanceof Integer small) {
            return small.longValue();
        }
        if (value instanceof UUID || (value instanceof Double real && real.isNaN())) {
            return value.toString();
        }
        if (value instanceof BigDecimal number) {
            return number.toPlainString();
        }
        if (value instanceof java.sql.Date) {
            return requireNonNull(Scalars.of(LocalDate.class)).encode(PostgresDates.readDate(row, column));
        }
        return value;
    }
}
