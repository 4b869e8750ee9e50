package io.modelstore.mapping.internal.jpa;

import java.lang.reflect.AnnotatedElement;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What an entity says of the attributes that it inherits or embeds, by their paths. The outermost word counts. */
public final class JpaOverrides {

    private final Map<String, JpaAnnotation> columns = new HashMap<>();
    private final Map<String, JpaAnnotation> conversions = new HashMap<>();

    /** Adds the overrides of a class or attribute. The prefix is the path to it, with a dot, or nothing. */
    public void add(String prefix, AnnotatedElement element) {
        for (JpaAnnotation override : JpaAnnotation.findAll(element, "AttributeOverride")) {
            columns.putIfAbsent(prefix + override.text("name"), override.annotation("column"));
        }
        for (JpaAnnotation convert : JpaAnnotation.findAll(element, "Convert")) {
            conversions.putIfAbsent(prefix + convert.text("attributeName"), convert);
        }
    }

    /** The {@code @Column} that takes the place of an attribute's own, or null. */
    public @Nullable JpaAnnotation column(String path) {
        return columns.get(path);
    }

    /** The {@code @Convert} that takes the place of an attribute's own, or null. */
    public @Nullable JpaAnnotation convert(String path) {
        return conversions.get(path);
    }
}
