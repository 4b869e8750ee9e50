package io.modelstore.cli;

import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.database.Database;
import io.modelstore.database.Table;
import io.modelstore.schema.internal.RecordedKinds;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A model's duration is stored as 28 digits, so that it sorts. Output for people shows it as {@code 1h 30m}. */
final class Durations {

    /** Shows every value as it is. */
    static final Durations NONE = new Durations(null);

    private static final Pattern STORED = Pattern.compile("-?\\d{19}\\.\\d{9}");
    private static final List<Unit> UNITS = List.of(new Unit("d", 86_400), new Unit("h", 3_600), new Unit("m", 60));

    private final @Nullable Database database;
    private @Nullable Boolean recorded;

    private record Unit(String symbol, int seconds) {}

    Durations(@Nullable Database database) {
        this.database = database;
    }

    /** Text counts as a duration if it has that form, in a file whose models have durations. */
    @Nullable
    Object shown(@Nullable Object value) {
        if (value instanceof String text && STORED.matcher(text).matches() && areRecorded()) {
            return readable(text);
        }
        return value;
    }

    private boolean areRecorded() {
        if (database == null) {
            return false;
        }
        if (recorded == null) {
            List<String> tables = database.tables().stream().map(Table::name).toList();
            recorded = database.unwrap(Connections.class)
                    .read(session -> tables.stream()
                            .anyMatch(table -> RecordedKinds.of(session, table).containsValue("duration")));
        }
        return recorded;
    }

    private static String readable(String stored) {
        boolean negative = stored.startsWith("-");
        BigDecimal seconds = new BigDecimal(stored).abs();
        if (negative) { // These count up from the least long.
            seconds = new BigDecimal(BigInteger.ONE.shiftLeft(Long.SIZE - 1)).subtract(seconds);
        }
        StringJoiner parts = new StringJoiner(" ");
        for (Unit unit : UNITS) {
            BigDecimal[] wholeAndRest = seconds.divideAndRemainder(BigDecimal.valueOf(unit.seconds));
            if (wholeAndRest[0].signum() > 0) {
                parts.add(wholeAndRest[0].toBigInteger() + unit.symbol);
            }
            seconds = wholeAndRest[1];
        }
        if (seconds.signum() > 0 || parts.length() == 0) {
            parts.add(seconds.stripTrailingZeros().toPlainString() + "s");
        }
        return (negative ? "-" : "") + parts;
    }
}
