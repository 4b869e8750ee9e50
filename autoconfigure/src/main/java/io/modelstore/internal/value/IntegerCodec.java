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
        return value instanceof Year year ? year.getValue() : ((Number) value).longValue();
    }

    @Override
    protected Object read(Object stored) {
        long number =
                stored instanceof Integer || stored instanceof Long ? ((Number) stored).longValue() : exact(stored);
        if (number < min || number > max) {
            throw unreadable();
        }
        return stored.getClass() == type() ? stored : box.apply(number);
    }

    private long exact(Object stored) {
        try {
            return (stored instanceof Double real ? new BigDecimal(real) : new BigDecimal(stored.toString()))
                    .longValueExact();
        } catch (ArithmeticException | NumberFormatException e) {
            throw unreadable();
        }
    }
}
