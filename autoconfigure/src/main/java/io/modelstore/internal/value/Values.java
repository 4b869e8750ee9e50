package io.modelstore.internal.value;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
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

    private Values() {}

    /** A Long, Double, String, byte[] or null. */
    public static @Nullable Object encode(@Nullable Object value) {
        if (value == null || value instanceof Long) {
            return value;
        }
        if (value instanceof Double real && !real.isNaN()) {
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
            if (codec != null) {
                return codec.encode(value);
            }
            return Codec.storable(PythonJson.PLAIN.write(value));
        } catch (BadValueException e) {
            throw new InvalidDataAccessApiUsageException("A value cannot be stored: " + e.getMessage() + ".");
        } catch (JacksonException | StackOverflowError e) {
            throw new InvalidDataAccessApiUsageException(
                    "A " + value.getClass().getName() + " cannot be stored as JSON."
                            + " Pass text, a number, a time, bytes, or a list or map of those without cycles.");
        }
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
