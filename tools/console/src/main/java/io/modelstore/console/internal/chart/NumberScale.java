package io.modelstore.console.internal.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;

/**
 * Steps of 1, 2 or 5 times a power of ten.
 *
 * @param whole whether the values are integers, between which no mark belongs
 */
record NumberScale(boolean whole) implements Scale {

    private static final int LONGEST_SHORT_NAME = 9;
    private static final int LONGEST_PLAIN_NAME = 26;

    /** Smaller numbers get no comma, as they may be years. */
    private static final BigDecimal GROUPED_FROM = BigDecimal.valueOf(10_000);

    @Override
    public List<BigDecimal> marks(BigDecimal least, BigDecimal greatest, int most) {
        BigDecimal step = step(least, greatest, most);
        BigDecimal mark = least.divide(step, 0, RoundingMode.FLOOR).multiply(step);
        List<BigDecimal> marks = new ArrayList<>(List.of(mark));
        while (mark.compareTo(greatest) <= 0) {
            mark = mark.add(step);
            marks.add(mark);
        }
        return marks;
    }

    private BigDecimal step(BigDecimal least, BigDecimal greatest, int most) {
        BigDecimal range = greatest.subtract(least);
        if (range.signum() == 0) {
            range = greatest.abs();
        }
        BigDecimal smallest = range.divide(BigDecimal.valueOf(most), MathContext.DECIMAL64);
        if (smallest.signum() == 0 || (whole && smallest.compareTo(BigDecimal.ONE) < 0)) {
            return BigDecimal.ONE;
        }
        int exponent = smallest.precision() - smallest.scale() - 1;
        for (int factor : List.of(1, 2, 5)) {
            BigDecimal step = BigDecimal.valueOf(factor).scaleByPowerOfTen(exponent);
            if (step.compareTo(smallest) >= 0) {
                return step;
            }
        }
        return BigDecimal.ONE.scaleByPowerOfTen(exponent + 1);
    }

    @Override
    public Names shortNames(List<BigDecimal> marks) {
        List<Function<BigDecimal, String>> spellings =
                List.of(this::fullName, NumberScale::inMillions, NumberScale::withExponent);
        for (Function<BigDecimal, String> spelling : spellings) {
            List<String> names = marks.stream().map(spelling).toList();
            if (names.stream().allMatch(name -> name.length() <= LONGEST_SHORT_NAME)) {
                return new Names(names, "");
            }
        }
        // Values that differ only in their last digits, such as large ids.
        BigDecimal base = marks.get(0);
        List<String> distances = marks.stream()
                .map(mark -> "+" + name(mark.subtract(base), LONGEST_SHORT_NAME - 1))
                .toList();
        return new Names(distances, "from " + fullName(base));
    }

    private static String inMillions(BigDecimal number) {
        if (number.signum() == 0) {
            return "0";
        }
        return number.movePointLeft(6).stripTrailingZeros().toPlainString() + "M";
    }

    @Override
    public String fullName(BigDecimal place) {
        return name(place, LONGEST_PLAIN_NAME);
    }

    /** The number beside a bar, which is rounded and marked as such if it is long. */
    static String brief(BigDecimal number) {
        String exact = name(number, LONGEST_SHORT_NAME + 1);
        if (exact.length() <= LONGEST_SHORT_NAME + 1) {
            return exact;
        }
        return "≈" + name(number.round(new MathContext(4)), LONGEST_SHORT_NAME + 1);
    }

    private static String name(BigDecimal number, int longestPlain) {
        BigDecimal stripped = number.stripTrailingZeros();
        String plain = stripped.toPlainString();
        if (stripped.abs().compareTo(GROUPED_FROM) >= 0) {
            plain = String.format(Locale.ROOT, "%,." + Math.max(0, stripped.scale()) + "f", stripped);
        }
        return plain.length() <= longestPlain ? plain : withExponent(stripped);
    }

    private static String withExponent(BigDecimal number) {
        if (number.signum() == 0) {
            return "0";
        }
        BigDecimal stripped = number.stripTrailingZeros();
        int exponent = stripped.precision() - stripped.scale() - 1;
        return stripped.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
    }
}
