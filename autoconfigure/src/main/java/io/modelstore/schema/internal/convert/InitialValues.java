package io.modelstore.schema.internal.convert;

import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.json.JsonCodec;
import io.modelstore.mapping.internal.kotlin.KotlinClass;
import io.modelstore.mapping.internal.kotlin.KotlinParameter;
import io.modelstore.mapping.internal.kotlin.PrimaryConstructor;
import io.modelstore.mapping.internal.reflect.Placeholders;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ConcurrentReferenceHashMap;

/** The values that a new bean gives its properties. Only one that is the same for every object is a default. */
final class InitialValues {

    /** Building a bean runs the user's code, so it is not done again for each connection. */
    private static final Map<BeanShape, Map<String, @Nullable Object>> KNOWN = new ConcurrentReferenceHashMap<>();

    /** Two objects are made this far apart, so that a value from the clock differs. */
    private static final long CLOCK_TICK = TimeUnit.MILLISECONDS.toNanos(2);

    private final Models models;

    InitialValues(Models models) {
        this.models = models;
    }

    /** Whether a new object holds anything but null or zero there. */
    boolean isSet(BeanShape bean, Property property) {
        return of(bean).containsKey(property.name());
    }

    /** The value as JSON, or null if there is none or it differs between objects. */
    @Nullable
    Object constantOf(BeanShape bean, Property property) {
        return of(bean).get(property.name());
    }

    private Map<String, @Nullable Object> of(BeanShape bean) {
        if (bean.type().isRecordType()) {
            return Map.of();
        }
        return KNOWN.computeIfAbsent(bean, this::sample);
    }

    private Map<String, @Nullable Object> sample(BeanShape bean) {
        DeclaredDefaults declared = new DeclaredDefaults(bean);
        Map<String, @Nullable Object> values = valuesOfNew(bean, declared, 1);
        if (!isKotlin(bean) && values.values().stream().allMatch(Objects::isNull)) {
            return values;
        }
        LockSupport.parkNanos(CLOCK_TICK);
        Map<String, @Nullable Object> later = valuesOfNew(bean, declared, 2);
        VaryingFields varying = new VaryingFields(bean.type().getRawClass());
        for (Property property : bean.properties()) {
            Object value = values.get(property.name());
            boolean differs = !Objects.equals(value, later.get(property.name())) || declared.varies(property);
            if (differs || (value != null && (varying.include(property) || namesToday(value)))) {
                values.put(property.name(), null);
            }
        }
        return values;
    }

    /** The variant chooses the arguments for a Kotlin constructor, so that a value made from them differs. */
    private Map<String, @Nullable Object> valuesOfNew(BeanShape bean, DeclaredDefaults declared, int variant) {
        Map<String, @Nullable Object> values = new HashMap<>();
        boolean anyInitial = bean.properties().stream().anyMatch(InitialValues::isLeftOut);
        Object object = anyInitial ? newObject(bean, variant) : null;
        for (Property property : bean.properties()) {
            Supplier<@Nullable Object> initial = declared.find(property);
            if (object != null && isLeftOut(property)) {
                initial = () -> property.stateAsDeclared(object);
            }
            if (initial != null) {
                note(bean, property, initial, values);
            } else if (property.fallsBackOnDefault()) {
                values.put(property.name(), null);
            }
        }
        return values;
    }

    private void note(
            BeanShape bean,
            Property property,
            Supplier<@Nullable Object> initial,
            Map<String, @Nullable Object> values) {
        try {
            Object value = initial.get();
            if (!Objects.equals(value, zero(property))) {
                values.put(property.name(), toJson(bean, property, value));
            }
        } catch (RuntimeException e) {
            // What cannot be stored is no default.
            values.put(property.name(), null);
        }
    }

    private static boolean isLeftOut(Property property) {
        return property.settable() != null && DeclaredDefaults.canBeLeftOut(property);
    }

    private static boolean isKotlin(BeanShape bean) {
        return KotlinClass.of(bean.type().getRawClass()) != null;
    }

    private static @Nullable Object newObject(BeanShape bean, int variant) {
        try {
            return bean.build(bean.properties().stream()
                    .map(property -> placeholder(property, variant))
                    .toArray());
        } catch (RuntimeException | AssertionError e) {
            // The constructor insists on real arguments.
            return null;
        }
    }

    private static @Nullable Object placeholder(Property property, int variant) {
        if (!property.isCreatorArgument()) {
            return Property.Unset.VALUE;
        }
        KotlinParameter parameter = property.kotlinParameter();
        if (parameter == null) {
            return zero(property);
        }
        return parameter.hasDefault()
                ? PrimaryConstructor.OMITTED
                : Placeholders.of(property.type().getRawClass(), variant);
    }

    private static @Nullable Object zero(Property property) {
        return Scalars.zero(property.type().getRawClass());
    }

    private @Nullable Object toJson(BeanShape bean, Property property, @Nullable Object value) {
        Codec codec = models.codecs().forProperty(bean, property);
        Object stored = codec.encode(value);
        if (stored != null && codec.kind().equals(JsonCodec.KIND)) {
            return JsonTree.parse(models.shapes().json().mapper(), stored.toString());
        }
        return JsonTree.ofScalar(stored, codec.kind());
    }

    /** Today's date is the same in two objects, however deep in other code it was asked for. */
    private static boolean namesToday(Object value) {
        String json = JsonTree.write(value);
        return Stream.of(ZoneId.systemDefault(), ZoneOffset.UTC)
                .anyMatch(zone -> json.contains(LocalDate.now(zone).toString()));
    }
}
