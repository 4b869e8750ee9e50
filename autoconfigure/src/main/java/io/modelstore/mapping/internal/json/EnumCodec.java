package io.modelstore.mapping.internal.json;

import io.modelstore.internal.value.BadValueException;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.StorageType;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.introspect.AnnotatedMember;

/** Stores a constant by its name, or by what {@code @JsonProperty} or {@code @JsonValue} calls it. */
@SuppressWarnings("EnumOrdinal")
final class EnumCodec extends Codec {

    private final List<String> names;
    private final Map<String, List<String>> formerNames = new HashMap<>();
    private final Map<String, Enum<?>> constants = new HashMap<>();
    private final @Nullable String defaultName;

    EnumCodec(MapperConfig<?> config, BeanDescription description) {
        super("enum", StorageType.TEXT, description.getBeanClass());
        Enum<?>[] values = (Enum<?>[]) type().getEnumConstants();
        this.names = names(config, description, values);
        Enum<?> fallback =
                config.getAnnotationIntrospector().findDefaultEnumValue(config, description.getClassInfo(), values);
        this.defaultName = fallback == null ? null : names.get(fallback.ordinal());
        String[][] aliases = new String[values.length][];
        config.getAnnotationIntrospector().findEnumAliases(config, description.getClassInfo(), values, aliases);
        for (Enum<?> value : values) {
            String[] former = aliases[value.ordinal()];
            if (former != null) {
                formerNames.put(names.get(value.ordinal()), List.of(former));
                Arrays.stream(former).forEach(alias -> constants.putIfAbsent(alias, value));
            }
            constants.put(names.get(value.ordinal()), value);
        }
    }

    private static List<String> names(MapperConfig<?> config, BeanDescription description, Enum<?>[] values) {
        List<String> plain = Arrays.stream(values).map(Enum::name).toList();
        AnnotatedMember accessor = description.findJsonValueAccessor();
        Stream<String> annotated;
        if (accessor != null) {
            accessor.fixAccess(true);
            annotated = Arrays.stream(values).map(value -> String.valueOf(accessor.getValue(value)));
        } else {
            annotated = Arrays.stream(config.getAnnotationIntrospector()
                    .findEnumValues(config, description.getClassInfo(), values, plain.toArray(String[]::new)));
        }
        List<String> distinct = annotated.distinct().toList();
        // Two constants that share a label could not be told apart.
        return distinct.size() == values.length ? distinct : plain;
    }

    @Override
    public Map<String, List<String>> aliases() {
        return formerNames;
    }

    /** A schema change writes it. A read never falls back on it, since filters would then disagree. */
    @Override
    public @Nullable String defaultValue() {
        return defaultName;
    }

    @Override
    public List<String> order() {
        return names;
    }

    @Override
    protected Object write(Object value) {
        return names.get(((Enum<?>) type().cast(value)).ordinal());
    }

    @Override
    protected Object read(Object stored) {
        Enum<?> constant = constants.get(stored.toString());
        if (constant == null) {
            throw new BadValueException("the stored value is no constant of " + type().getSimpleName()
                    + ". Add the constant again, or give its successor a @JsonAlias with the old name");
        }
        return constant;
    }
}
