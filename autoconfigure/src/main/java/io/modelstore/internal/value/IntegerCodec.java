package io.modelstore.internal.value;

import java.math.BigDecimal;
import java.time.Year;
import java.util.function.LongFunction;

/** Stores whole numbers, years and booleans, and refuses to read what would not fit. */
final class IntegerCodec extends Codec {

    private final long min;
    private final long max;
    private final LongFunction<Object> box;

    IntegerCodec(String kind, Class<?> type, long min, long max, LongFunction<Object> box) {
        super(kind, StorageType.INTEGER, type);
        this.min = min;
        this.max = max;
        this.box = box;
    }

    @Override
    protected Object write(Object value) {
        if (value instanceof Long) {
            return value;
        }
        if (value instanceof Boolean flag) {
            return flag ? 1L : 0L;
        }
        if (value instanceof Year year) {
            return (long) year.getValue();
        }
        return ((Number) value).longValue();
    }

    @Override
    protected Object read(Object stored) {
        long number = toLong(stored);
        if (number < min || number > max) {
            throw unreadable();
        }
        return stored.getClass() == type() ? stored : box.apply(number);
    }

    private long toLong(Object stored) {
        if (stored instanceof Integer || stored instanceof Long) {
            return ((Number) stored).longValue();
        }
        try {
            if (stored instanceof Double real) {
                return new BigDecimal(real).longValueExact();
            }
            return new BigDecimal(stored.toString()).longValueExact();
        } catch (ArithmeticException | NumberFormatException e) {
            throw unreadable();
        }
    }
}
