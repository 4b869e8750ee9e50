package io.modelstore.console.internal.chart;

import io.modelstore.console.internal.read.Cell;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A column's values, read as numbers or as times if most of them are such. Decimals and large ids stay exact. */
final class Series {

    /** With no leading zero, which marks a code. The second form is a stored duration. */
    private static final Pattern DECIMAL =
            Pattern.compile("-?(0|[1-9]\\d{0,60})(\\.\\d{1,60})?([eE][+-]?\\d{1,3})?|0\\d{18}\\.\\d{9}");

    private static final Set<String> NOT_FINITE = Set.of("NaN", "Infinity", "-Infinity");

    final String name;
    final List<@Nullable Object> values;

    /** Null for a column of categories. */
    final @Nullable Scale scale;

    /** Where each value lies on the scale, or null if it has no place there. */
    final List<@Nullable BigDecimal> places;

    Series(String name, List<@Nullable Object> values) {
        this.name = name;
        this.values = values;
        long candidates = values.stream()
                .filter(value -> value != null && !isNotFinite(value) && !"".equals(value))
                .count();
        List<@Nullable BigDecimal> numbers = new ArrayList<>();
        values.forEach(value -> numbers.add(number(value)));
        boolean onlyNotFinite = candidates == 0 && values.stream().anyMatch(Series::isNotFinite);
        if (onlyNotFinite || areMost(numbers, candidates)) {
            places = numbers;
            scale = new NumberScale(numbers.stream().allMatch(Series::isWhole));
            return;
        }
        places = new ArrayList<>();
        values.forEach(value -> places.add(TimeScale.secondsOf(value)));
        scale = areMost(places, candidates) ? TimeScale.fitting(values) : null;
    }

    private static boolean areMost(List<@Nullable BigDecimal> places, long candidates) {
        long placed = places.stream().filter(Objects::nonNull).count();
        return placed * 3 > candidates * 2;
    }

    private static @Nullable BigDecimal number(@Nullable Object value) {
        if (value instanceof Double real) {
            return Double.isFinite(real) ? BigDecimal.valueOf(real) : null;
        }
        if (value instanceof Number whole) {
            return BigDecimal.valueOf(whole.longValue());
        }
        if (value instanceof String text && DECIMAL.matcher(text).matches()) {
            return new BigDecimal(text);
        }
        return null;
    }

    private static boolean isWhole(@Nullable BigDecimal number) {
        return number == null || number.stripTrailingZeros().scale() <= 0;
    }

    private static boolean isNotFinite(@Nullable Object value) {
        if (value instanceof Double real) {
            return !Double.isFinite(real);
        }
        return value instanceof String text && NOT_FINITE.contains(text);
    }

    boolean isNumbers() {
        return scale instanceof NumberScale;
    }

    /** The places that there are, in the order of the rows. */
    List<BigDecimal> placed() {
        return places.stream().filter(Objects::nonNull).toList();
    }

    /** A note on the values that have no place on the scale, if there are any. */
    List<String> leftOut() {
        Map<String, Long> counts = new TreeMap<>();
        for (int row = 0; row < values.size(); row++) {
            if (places.get(row) == null) {
                counts.merge(whyLeftOut(values.get(row)), 1L, Long::sum);
            }
        }
        if (counts.isEmpty()) {
            return List.of();
        }
        List<String> parts = new ArrayList<>();
        counts.forEach((reason, count) -> parts.add(Cell.grouped(count) + " " + reason));
        return List.of("Not drawn from " + name + ": " + String.join(", ", parts) + ".");
    }

    private String whyLeftOut(@Nullable Object value) {
        if (value == null) {
            return "null";
        }
        if (isNotFinite(value) && !value.equals("NaN")) {
            return "infinite";
        }
        return isNumbers() ? "not a number" : "not a date";
    }
}
