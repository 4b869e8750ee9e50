package io.modelstore.database.internal;

import static java.util.stream.Collectors.joining;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import tools.jackson.core.JacksonException;

/** Java values as the toolkit stores them: plain ones in the file format's form, and the rest as JSON. */
public final class Values {

    private static final PythonJson JSON = new PythonJson(false);

    private Values() {}

    /** A Long, Double, String, byte[] or null. */
    public static @Nullable Object encode(@Nullable Object value) {
        if (value == null || value instanceof Long) {
            return value;
        }
        if (value instanceof Optional<?> optional) {
            return encode(optional.orElse(null));
        }
        try {
            if (value instanceof CharSequence || value instanceof Path) {
                return Codec.storable(value.toString());
            }
            if (value instanceof Enum<?> constant) {
                return constant.name();
            }
            Codec codec = Scalars.of(value.getClass());
            return codec != null ? codec.encode(value) : Codec.storable(JSON.write(value));
        } catch (BadValueException e) {
            throw new InvalidDataAccessApiUsageException("A value cannot be stored: " + e.getMessage() + ".");
        } catch (JacksonException | StackOverflowError e) {
            throw new InvalidDataAccessApiUsageException(
                    "A " + value.getClass().getName() + " cannot be stored as JSON."
                            + " Pass text, a number, a time, bytes, or a list or map of those without cycles.");
        }
    }

    /** A value as an SQL literal. */
    public static String literal(@Nullable Object value) {
        Object stored = encode(value);
        if (stored instanceof String text) {
            return Arrays.stream(text.split("\0", -1)).map(SqlText::literal).collect(joining(" || char(0) || "));
        }
        if (stored instanceof byte[] bytes) {
            return "X'" + HexFormat.of().formatHex(bytes) + "'";
        }
        if (stored instanceof Double real) {
            return real.isInfinite() ? (real > 0 ? "9e999" : "-9e999") : PythonJson.real(real);
        }
        return stored == null ? "NULL" : stored.toString();
    }

    /** The current row of a result, with every integer as a Long. */
    public static @Nullable Object[] row(ResultSet result, int width) throws SQLException {
        @Nullable Object[] row = new Object[width];
        for (int i = 0; i < width; i++) {
            Object value = result.getObject(i + 1);
            row[i] = value instanceof Integer small ? (Object) small.longValue() : value;
        }
        return row;
    }

    /** The names of a result's columns, made distinct. */
    public static List<String> names(ResultSet result) throws SQLException {
        List<String> labels = new ArrayList<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
            labels.add(result.getMetaData().getColumnLabel(i));
        }
        return distinct(labels, UnaryOperator.identity());
    }

    /** Gives a repeated name the ending _2, _3 and so on. Names are the same if the fold makes them so. */
    public static List<String> distinct(List<String> names, UnaryOperator<String> fold) {
        Set<String> taken = names.stream().map(fold).collect(Collectors.toCollection(HashSet::new));
        Set<String> seen = new HashSet<>();
        List<String> distinct = new ArrayList<>();
        for (String name : names) {
            String free = name;
            if (!seen.add(fold.apply(name))) {
                int number = 2;
                do {
                    free = name + "_" + number++;
                } while (!taken.add(fold.apply(free)));
            }
            distinct.add(free);
        }
        return distinct;
    }

    public static Map<String, Object> toMap(List<String> names, @Nullable Object[] row) {
        Map<String, Object> values = new LinkedHashMap<>();
        for (int i = 0; i < names.size(); i++) {
            values.put(names.get(i), row[i]);
        }
        return values;
    }
}
