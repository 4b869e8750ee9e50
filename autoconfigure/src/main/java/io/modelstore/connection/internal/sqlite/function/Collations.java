package io.modelstore.connection.internal.sqlite.function;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import java.math.BigDecimal;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Comparator;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.sqlite.Collation;

/** Orders that queries apply to stored text. They live on the connection; the file never names them. */
public final class Collations {

    /** Compares decimal text as numbers. */
    public static final String DECIMAL = "modelstore_decimal";

    /** Compares zoned times by their instant, which is the text before the bracket. */
    public static final String INSTANT = "modelstore_instant";

    /** Compares times in any ISO spelling by their instant. */
    public static final String TIME = "modelstore_time";

    private static final Codec INSTANTS = requireNonNull(Scalars.of(Instant.class));

    private Collations() {}

    public static void register(Connection connection) throws SQLException {
        register(connection, DECIMAL, byValue(BigDecimal::new));
        register(connection, TIME, byValue(text -> (Instant) INSTANTS.decode(text)));
        register(connection, INSTANT, Comparator.comparing(TimeForm::withoutZone));
    }

    private static void register(Connection connection, String name, Comparator<String> order) throws SQLException {
        Collation.create(connection, name, new Collation() {
            @Override
            protected int xCompare(String left, String right) {
                return order.compare(left, right);
            }
        });
    }

    // A collation must be a total order and cannot fail, so text that does not parse sorts last.
    private static <V extends Comparable<V>> Comparator<String> byValue(Function<String, V> parser) {
        return (left, right) -> {
            V a = parse(parser, left);
            V b = parse(parser, right);
            if (a != null && b != null) {
                return a.compareTo(b);
            }
            if (a == null && b == null) {
                return left.compareTo(right);
            }
            return Boolean.compare(a == null, b == null);
        };
    }

    private static <V> @Nullable V parse(Function<String, V> parser, String text) {
        try {
            return parser.apply(text);
        } catch (NumberFormatException | BadValueException e) {
            return null;
        }
    }
}
