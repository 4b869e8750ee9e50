package io.modelstore.mapping.internal.id;

import io.modelstore.Inline;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Property;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import tools.jackson.databind.JavaType;

/** Warns where the uses of a class contradict what {@link IdClasses} made of it, whichever use comes first. */
public final class IdUses {

    private final BeanShapes shapes;
    private final Wrappers wrappers;
    private final IdClasses classes;
    private final Map<JavaType, String> modelsByIdType = new HashMap<>();
    private final Map<JavaType, String> holdersByType = new HashMap<>();
    private final Set<JavaType> typesWithTables = new HashSet<>();

    public IdUses(BeanShapes shapes, Wrappers wrappers, IdClasses classes) {
        this.shapes = shapes;
        this.wrappers = wrappers;
        this.classes = classes;
    }

    /** Notes a type that has a table, and the type of its id. */
    public synchronized void noteModel(JavaType model, JavaType id) {
        typesWithTables.add(model);
        modelsByIdType.putIfAbsent(id, model.getRawClass().getSimpleName());
        check(model);
        check(id);
    }

    /** Notes the types in a property that does not say itself how they are to be stored. */
    public synchronized void noteProperty(String property, JavaType type) {
        if (type.isContainerType() || type.isReferenceType()) {
            Stream.of(type.getKeyType(), type.getContentType())
                    .filter(part -> part != null && !part.hasRawClass(type.getRawClass()))
                    .forEach(part -> noteProperty(property, part));
            return;
        }
        holdersByType.putIfAbsent(type, property);
        check(type);
    }

    private void check(JavaType type) {
        String holder = holdersByType.get(type);
        BeanShape shape = holder == null ? null : shapes.find(type);
        if (shape == null || classes.form() == IdForm.OBJECTS || IdClasses.isDeclaredModel(shape.annotations())) {
            return;
        }
        String name = type.getRawClass().getSimpleName();
        if (classes.isIdType(type)) {
            if (typesWithTables.contains(type) && !shape.annotations().hasAnnotation(Inline.class)) {
                report(
                        type,
                        name + " is used as a model, but counts as an id type, so " + holder + " holds it as a"
                                + " value and saves nothing to its table.");
            }
            return;
        }
        Property ownId = IdClasses.ownIdOf(shape);
        boolean wraps = wrappers.find(type) != null;
        if (classes.isPolymorphic(shape) || (ownId == null && !wraps)) {
            return;
        }
        String model = modelsByIdType.get(type);
        if (model != null || (wraps && PackageIds.contain(type.getRawClass()))) {
            String form = ownId == null ? "as JSON, which no join with that id matches" : "in a table of its own";
            report(
                    type,
                    name + " is the id of " + Objects.requireNonNullElse(model, "another model")
                            + ", but does not count as an id type, so " + holder + " keeps it " + form + ".");
        }
    }

    private void report(JavaType type, String finding) {
        shapes.warnings()
                .report(
                        "id type " + type.getRawClass().getName(),
                        finding + " Mark the class @Inline if it is an id, or @Model if it is not.");
    }
}
