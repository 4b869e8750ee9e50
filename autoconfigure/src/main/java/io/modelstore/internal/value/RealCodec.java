package io.modelstore.internal.value;

/** Stores floating-point numbers. SQLite would turn NaN into NULL, so that one is text. */
final class RealCodec extends Codec {

    private static final String NAN = "NaN";

    RealCodec(String kind, Class<?> type) {
        super(kind, StorageType.REAL, type);
    }

    @Override
    protected Object write(Object value) {
        double number = value instanceof Float single ? widen(single) : (Double) value;
        if (Double.isNaN(number)) {
            return NAN;
        }
        return number;
    }

    /** 0.1f is stored as 0.1, not 0.10000000149, so that SQL which says 0.1 finds it. */
    private static double widen(float single) {
        double shortest = Double.parseDouble(Float.toString(single));
        return (float) shortest == single ? shortest : single;
    }

    @Override
    protected Object read(Object stored) {
        double number = toDouble(stored);
        if (type() == Float.class) {
            return (float) number;
        }
        return number;
    }

    private double toDouble(Object stored) {
        if (stored instanceof Number number) {
            return number.doubleValue();
        }
        try {
            return Double.parseDouble(stored.toString());
        } catch (NumberFormatException e) {
            throw unreadable();
        }
    }
}
