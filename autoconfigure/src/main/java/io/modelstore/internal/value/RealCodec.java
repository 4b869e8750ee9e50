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
        return Double.isNaN(number) ? NAN : (Object) number;
    }

    /** 0.1f is stored as 0.1, not 0.10000000149, so that SQL which says 0.1 finds it. */
    private static double widen(float single) {
        double shortest = Double.parseDouble(Float.toString(single));
        return (float) shortest == single ? shortest : single;
    }

    @Override
    protected Object read(Object stored) {
        double number;
        try {
            number = stored instanceof Number value ? value.doubleValue() : Double.parseDouble(stored.toString());
        } catch (NumberFormatException e) {
            throw unreadable();
        }
        return type() == Float.class ? (Object) (float) number : (Object) number;
    }
}
