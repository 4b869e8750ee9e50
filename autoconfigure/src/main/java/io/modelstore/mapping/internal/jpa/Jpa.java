package io.modelstore.mapping.internal.jpa;

import io.modelstore.internal.value.BadValueException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** How far one store follows JPA's annotations, and the converters that it knows. */
public final class Jpa {

    /** The property that turns the annotations on, for messages. */
    public static final String PROPERTY = "modelstore.jpa-annotations";

    private final boolean enabled;
    private final List<JpaConverter> registered;
    private final Map<Class<?>, JpaConverter> converters = new ConcurrentHashMap<>();

    /** Takes the application's converter classes, each with the source of its instance. */
    public Jpa(boolean enabled, Map<Class<?>, Supplier<?>> sources) {
        this.enabled = enabled;
        sources.forEach((type, instance) -> converters.put(type, new JpaConverter(type, instance)));
        this.registered = List.copyOf(converters.values());
    }

    /** Whether the annotations that name tables and columns apply. */
    public boolean isEnabled() {
        return enabled;
    }

    /** Whether JPA's rules, rather than Jackson's, decide which properties the class has and what they are called. */
    public boolean maps(Class<?> type) {
        return enabled && JpaAttributes.isManaged(type);
    }

    /** The converter that a {@code @Convert} names. */
    public JpaConverter converter(Class<?> type) {
        return converters.computeIfAbsent(type, JpaConverter::of);
    }

    /** The converter that applies itself to all attributes of this type, or null. */
    public @Nullable JpaConverter autoAppliedTo(ResolvableType attribute) {
        List<JpaConverter> found = registered.stream()
                .filter(converter -> converter.appliesItselfTo(attribute))
                .toList();
        if (found.size() > 1) {
            throw new BadValueException("the converters "
                    + found.stream().map(JpaConverter::name).sorted().toList()
                    + " all apply themselves to it. Choose one with @Convert");
        }
        return found.isEmpty() ? null : found.get(0);
    }
}
