package io.modelstore.mapping.internal.jpa;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Stores a constant as JPA does: by its position, by its name, or by its {@code @EnumeratedValue}. */
@SuppressWarnings("EnumOrdinal")
public final class JpaEnumCodec extends Codec {

    /** What is stored for each constant: a Long or a String. */
    private final List<Object> values;

    private final Map<String, Enum<?>> constants = new HashMap<>();
    private final Map<String, Long> numbers = new LinkedHashMap<>();
    private final Map<String, List<String>> formerNames = new HashMap<>();
    private @Nullable String defaultName;

    private JpaEnumCodec(Codec usual, List<Object> values, StorageType storage) {
        super(storage == StorageType.TEXT ? "enum" : "ordinal", storage, usual.type());
        this.values = values;
        for (Enum<?> constant : constantsOf(type())) {
            Object value = values.get(constant.ordinal());
            if (constants.put(value.toString(), constant) != null) {
                throw new BadValueException("two constants of " + type().getSimpleName()
                        + " have the same @EnumeratedValue. Give each its own");
            }
            String name = value instanceof String text ? text : constant.name();
            if (value instanceof Long number) {
                numbers.put(name, number);
            }
            if (usual.kind().equals("enum")) {
                inheritNames(usual, usual.order().get(constant.ordinal()), name);
            }
        }
    }

    /** A file may know the constant by Jackson's label for it, or by an alias. */
    private void inheritNames(Codec usual, String label, String name) {
        List<String> former = new ArrayList<>(usual.aliases().getOrDefault(label, List.of()));
        if (!label.equals(name)) {
            former.add(label);
        }
        formerNames.put(name, former);
        if (label.equals(usual.defaultValue())) {
            defaultName = name;
        }
    }

    /** Takes the codec that the enum has without JPA, and the property's {@code @Enumerated} if it has one. */
    public static JpaEnumCodec of(Codec usual, @Nullable JpaAnnotation enumerated) {
        boolean byName = enumerated != null && enumerated.constant("value").equals("STRING");
        Field declared = Arrays.stream(usual.type().getDeclaredFields())
                .filter(field -> JpaAnnotation.isOn(field, "EnumeratedValue"))
                .findFirst()
                .orElse(null);
        List<Object> values = new ArrayList<>();
        for (Enum<?> constant : constantsOf(usual.type())) {
            if (declared != null) {
                values.add(declaredValue(declared, constant));
            } else if (byName) {
                values.add(constant.name());
            } else {
                values.add((long) constant.ordinal());
            }
        }
        boolean text = values.isEmpty() ? byName : values.get(0) instanceof String;
        return new JpaEnumCodec(usual, values, text ? StorageType.TEXT : StorageType.INTEGER);
    }

    private static Object declaredValue(Field field, Enum<?> constant) {
        ReflectionUtils.makeAccessible(field);
        Object value = ReflectionUtils.getField(field, constant);
        if (value instanceof Number number) {
            return number.longValue();
        }
        return String.valueOf(value);
    }

    private static Enum<?>[] constantsOf(Class<?> type) {
        return (Enum<?>[]) type.getEnumConstants();
    }

    /** The number that stands for each constant, by its name; none if the column holds text. */
    public Map<String, Long> numbers() {
        return numbers;
    }

    /** Text sorts as it does under JPA: by the alphabet. */
    @Override
    public List<String> order() {
        if (storage() != StorageType.TEXT) {
            return List.of();
        }
        return values.stream().map(Object::toString).sorted().toList();
    }

    @Override
    public Map<String, List<String>> aliases() {
        return formerNames;
    }

    @Override
    public @Nullable String defaultValue() {
        return defaultName;
    }

    @Override
    protected Object write(Object value) {
        return values.get(((Enum<?>) type().cast(value)).ordinal());
    }

    @Override
    protected Object read(Object stored) {
        Enum<?> constant = constants.get(stored.toString());
        if (constant == null) {
            throw new BadValueException("the stored value stands for no constant of " + type().getSimpleName()
                    + ". Add the constant again, or check the property's @Enumerated");
        }
        return constant;
    }
}
