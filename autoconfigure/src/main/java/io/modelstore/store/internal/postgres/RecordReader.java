package io.modelstore.store.internal.postgres;

import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.IdType;
import io.modelstore.mapping.internal.PropertyMapping;
import io.modelstore.mapping.internal.SubtypeMapping;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.schema.internal.postgres.NativeType;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.core.NativeDetector;

/**
 * Passes the columns of a row straight to a flat record's constructor. The steps are joined into one method handle,
 * which the JIT compiles like hand-written code: with no array and no boxed number between.
 */
final class RecordReader {

    /** A method handle takes 255 arguments, and a long counts as two. */
    private static final int MOST_COMPONENTS = 100;

    /** The methods below that give such a parameter, with the column that each needs. */
    private static final Map<Class<?>, Getter> GETTERS = Map.of(
            long.class, new Getter("longAt", NativeType.BIGINT),
            int.class, new Getter("intAt", NativeType.INTEGER),
            double.class, new Getter("doubleAt", NativeType.DOUBLE),
            boolean.class, new Getter("booleanAt", NativeType.BOOLEAN),
            String.class, new Getter("textAt", NativeType.TEXT));

    private record Getter(String method, NativeType column) {}

    /** Reads a property of any other type, in a row whose first column is at this JDBC index. */
    interface Value {
        @Nullable
        Object read(ResultSet result, int first) throws SQLException;
    }

    /** Takes the result and the JDBC index of the row's first column. */
    private final MethodHandle handle;

    private RecordReader(MethodHandle handle) {
        this.handle = handle;
    }

    /** Null unless each property is one column, and an argument of the constructor. */
    static @Nullable RecordReader of(EntityType entity, NativeColumn[] columns, int[] offsets, Value[] values) {
        SubtypeMapping type = entity.subtypes().get(0);
        PropertyMapping[] slots = type.slots();
        // A native image would only interpret the handle.
        if (NativeDetector.inNativeImage() || slots.length > MOST_COMPONENTS || !isPlain(entity, slots)) {
            return null;
        }
        MethodHandle constructor = type.layout().creatorOfValues();
        if (constructor == null) {
            return null;
        }
        MethodHandle whole = MethodHandles.dropArguments(constructor, slots.length, ResultSet.class, int.class);
        for (int i = slots.length - 1; i >= 0; i--) {
            PropertyMapping slot = slots[i];
            Class<?> parameter = constructor.type().parameterType(i);
            MethodHandle argument;
            if (isAsTheDriverGivesIt(entity.id(), slot, parameter, columns[slot.column()])) {
                argument = getter(parameter, offsets[slot.column()]);
            } else {
                argument = decoder(parameter, entity.id(), slot, values[slot.column()]);
            }
            whole = MethodHandles.foldArguments(whole, i, argument);
        }
        return new RecordReader(whole.asType(whole.type().changeReturnType(Object.class)));
    }

    private static boolean isPlain(EntityType entity, PropertyMapping[] slots) {
        return entity.typeColumn() < 0
                && entity.id().width() == 1
                && Arrays.stream(slots)
                        .allMatch(slot ->
                                slot.kind() == PropertyMapping.Kind.VALUE || slot.kind() == PropertyMapping.Kind.ID);
    }

    /** The driver reads NULL as zero, and so does a primitive property. */
    private static boolean isAsTheDriverGivesIt(
            IdType id, PropertyMapping slot, Class<?> parameter, NativeColumn column) {
        Getter getter = GETTERS.get(parameter);
        if (getter == null || getter.column != column.type()) {
            return false;
        }
        if (slot.kind() == PropertyMapping.Kind.ID) {
            return id.columns().get(0).codec().equals(Scalars.of(parameter));
        }
        return Objects.equals(slot.codec(), Scalars.of(parameter))
                && Objects.equals(slot.absent(), Scalars.zero(parameter));
    }

    private static MethodHandle getter(Class<?> parameter, int offset) {
        String name = Objects.requireNonNull(GETTERS.get(parameter)).method;
        MethodType type = MethodType.methodType(parameter, int.class, ResultSet.class, int.class);
        return MethodHandles.insertArguments(method(name, type), 0, offset);
    }

    private static MethodHandle decoder(Class<?> parameter, IdType id, PropertyMapping slot, Value column) {
        Class<?> plainType = slot.plainType();
        Value decoded = (result, first) -> {
            Object value = column.read(result, first);
            if (slot.kind() == PropertyMapping.Kind.ID) {
                return id.fromKey(Objects.requireNonNull(value));
            }
            return value != null && value.getClass() == plainType ? value : slot.decode(value);
        };
        MethodType type = MethodType.methodType(Object.class, Value.class, ResultSet.class, int.class);
        return method("valueAt", type)
                .bindTo(decoded)
                .asType(MethodType.methodType(parameter, ResultSet.class, int.class));
    }

    private static MethodHandle method(String name, MethodType type) {
        try {
            return MethodHandles.lookup().findStatic(RecordReader.class, name, type);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("RecordReader has no " + name, e);
        }
    }

    /** Null if a value or the constructor fails. The usual way then says which row and column are at fault. */
    @Nullable
    Object read(ResultSet result, int first) {
        try {
            return (Object) handle.invokeExact(result, first);
        } catch (Error e) {
            throw e;
        } catch (Throwable toBeNamed) {
            return null;
        }
    }

    static long longAt(int offset, ResultSet result, int first) throws SQLException {
        return result.getLong(first + offset);
    }

    static int intAt(int offset, ResultSet result, int first) throws SQLException {
        return result.getInt(first + offset);
    }

    static double doubleAt(int offset, ResultSet result, int first) throws SQLException {
        return result.getDouble(first + offset);
    }

    static boolean booleanAt(int offset, ResultSet result, int first) throws SQLException {
        return result.getBoolean(first + offset);
    }

    static @Nullable String textAt(int offset, ResultSet result, int first) throws SQLException {
        return result.getString(first + offset);
    }

    static @Nullable Object valueAt(Value value, ResultSet result, int first) throws SQLException {
        return value.read(result, first);
    }
}
