package io.modelstore.mapping.internal.legacy;

import io.modelstore.internal.value.BadValueException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.time.MonthDay;
import java.time.Period;
import java.time.YearMonth;
import java.util.Set;

/** The JDK's plain values for which Hibernate has no column type, and which it serializes. No other class is loaded. */
final class SerializedValues {

    private static final Set<Class<?>> TYPES = Set.of(YearMonth.class, MonthDay.class, Period.class, URI.class);

    private static final ObjectInputFilter ONLY_THOSE = ObjectInputFilter.Config.createFilter(
            "maxdepth=2;java.time.Ser;java.time.YearMonth;java.time.MonthDay;java.time.Period;java.net.URI;!*");

    private SerializedValues() {}

    static boolean supports(Class<?> type) {
        return TYPES.contains(type);
    }

    static byte[] write(Object value) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(value);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    static Object read(byte[] bytes, Class<?> type) {
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(bytes))) {
            in.setObjectInputFilter(ONLY_THOSE);
            return type.cast(in.readObject());
        } catch (IOException | ClassNotFoundException | RuntimeException e) {
            throw BadValueException.redacted("the stored value is not a serialized " + type.getSimpleName(), e);
        }
    }
}
