package io.modelstore.mapping.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.Inline;
import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Equivalence;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.jpa.ConvertedCodec;
import io.modelstore.mapping.internal.jpa.JpaAnnotation;
import io.modelstore.mapping.internal.jpa.JpaAttributes;
import io.modelstore.mapping.internal.jpa.JpaConverter;
import io.modelstore.mapping.internal.jpa.JpaEnumCodec;
import io.modelstore.mapping.internal.jpa.JpaNames;
import io.modelstore.mapping.internal.jpa.JpaOverrides;
import io.modelstore.mapping.internal.jpa.JpaWarnings;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.JavaType;

/**
 * The names, codecs and rules that JPA's annotations give to the plain columns of one class. Properties are known by
 * their Java paths. While the store does not follow the annotations, each answer is the usual one.
 */
final class JpaColumns {

    private static final Set<String> TIME_VERSIONS = Set.of(
            "java.time.Instant",
            "java.time.LocalDateTime",
            "java.time.OffsetDateTime",
            "java.time.ZonedDateTime",
            "java.util.Date",
            "java.sql.Timestamp");

    private final EntityResolver resolver;
    private final BeanShapes shapes;
    private final String table;
    private final Class<?> model;
    private final BeanShape shape;
    private final JpaOverrides overrides = new JpaOverrides();

    JpaColumns(EntityResolver resolver, String table, BeanShape shape) {
        this.resolver = resolver;
        this.shapes = resolver.shapes();
        this.table = table;
        this.model = shape.type().getRawClass();
        this.shape = shape;
        if (shapes.jpa().isEnabled()) {
            JpaAttributes.levelsOf(model).forEach(level -> overrides.add("", level));
        }
    }

    /** Warns of the annotations that are not followed in a class of the table, or refuses them. */
    void report(BeanShape shape, Property id) {
        new JpaWarnings(shapes.jpa(), shapes.warnings()).report(shape.type().getRawClass(), id.members());
    }

    /** JPA's {@code @Version} may be a time, where Spring Data's is always a number. */
    static boolean isTimeVersion(Property property) {
        return property.jpa("Version") != null
                && TIME_VERSIONS.contains(property.type().getRawClass().getName());
    }

    /** Whether the property's own properties become columns of the table. */
    boolean isEmbedded(Property property, String path) {
        if (!property.followsJpa() || property.has(Inline.class)) {
            return false;
        }
        if (property.jpa("Embedded") != null || property.jpa("EmbeddedId") != null) {
            return true;
        }
        return JpaAnnotation.isOn(property.type().getRawClass(), "Embeddable") && converterOf(property, path) == null;
    }

    /** Notes what an embedded property says of those inside it. */
    void enter(Property embedded, String path) {
        embedded.members().forEach(member -> overrides.add(path + ".", member));
        JpaAttributes.levelsOf(embedded.type().getRawClass()).forEach(level -> overrides.add(path + ".", level));
    }

    private @Nullable JpaAnnotation columnOf(Property property, String path) {
        JpaAnnotation override = overrides.column(path);
        return override != null ? override : property.appliedJpa("Column");
    }

    String nameOf(Property property, String path, String usual) {
        String declared = JpaNames.declaredBy(columnOf(property, path));
        return declared != null ? declared : usual;
    }

    ColumnRules rulesOf(Property property, String path) {
        JpaAnnotation column = columnOf(property, path);
        JpaAnnotation basic = property.appliedJpa("Basic");
        boolean optional = basic == null || basic.flag("optional");
        if (column == null) {
            return new ColumnRules(optional, /* unique= */ false, /* insertable= */ true, /* updatable= */ true);
        }
        return new ColumnRules(
                optional && column.flag("nullable"),
                column.flag("unique"),
                column.flag("insertable"),
                column.flag("updatable"));
    }

    /** The codec that {@code @Convert} or the rules for enums call for, suited to the column; or null. */
    @Nullable
    Codec codecOf(Property property, String path, String column) {
        return codecOf(property, path, codec -> resolver.formats().adapt(table, column, codec));
    }

    private @Nullable Codec codecOf(Property property, String path, UnaryOperator<Codec> toColumn) {
        if (!property.followsJpa()) {
            return null;
        }
        Class<?> type = property.type().getRawClass();
        JpaConverter converter = converterOf(property, path);
        if (converter != null) {
            Codec stored = resolver.codecs().forType(shapes.json().mapper().constructType(converter.columnType()));
            return new ConvertedCodec(type, converter, toColumn.apply(stored), lossCheck(converter, path));
        }
        if (!type.isEnum()) {
            return null;
        }
        Codec usual = resolver.codecs().forType(property.type());
        JpaAnnotation enumerated = property.jpa("Enumerated");
        boolean byDefault = property.isJpaMapped() && usual.kind().equals("enum");
        return enumerated != null || byDefault ? JpaEnumCodec.of(usual, enumerated) : null;
    }

    boolean isConverted(Property property, String path) {
        return property.followsJpa() && converterOf(property, path) != null;
    }

    private @Nullable JpaConverter converterOf(Property property, String path) {
        JpaAnnotation convert = overrides.convert(path);
        if (convert == null) {
            convert = property.jpaAll("Convert").stream()
                    .filter(own -> own.text("attributeName").isEmpty())
                    .findFirst()
                    .orElse(null);
        }
        if (convert != null && convert.flag("disableConversion")) {
            return null;
        }
        if (convert != null && convert.attributesSet().contains("converter")) {
            return property.jpa("ElementCollection") == null ? shapes.jpa().converter(convert.type("converter")) : null;
        }
        boolean exempt = Stream.of("Id", "Version", "Enumerated", "Temporal", "ElementCollection")
                        .anyMatch(name -> property.jpa(name) != null)
                || JpaAnnotation.isOn(property.type().getRawClass(), "Entity");
        if (exempt || !property.isJpaMapped()) {
            return null;
        }
        return shapes.jpa().autoAppliedTo(resolvable(property.type()));
    }

    private static ResolvableType resolvable(JavaType type) {
        Class<?> raw = ClassUtils.resolvePrimitiveIfNecessary(type.getRawClass());
        List<JavaType> arguments = type.getBindings().getTypeParameters();
        if (arguments.isEmpty() || arguments.size() != raw.getTypeParameters().length) {
            return ResolvableType.forClass(raw);
        }
        return ResolvableType.forClassWithGenerics(
                raw, arguments.stream().map(JpaColumns::resolvable).toArray(ResolvableType[]::new));
    }

    /** A converter may be meant to alter values, as one that trims them is. So this warns where others refuse. */
    private BiConsumer<Object, Supplier<@Nullable Object>> lossCheck(JpaConverter converter, String path) {
        LossWarnings warnings = shapes.warnings();
        Equivalence equivalence = new Equivalence(shapes);
        String place = model.getSimpleName() + "." + path;
        String topic = "converted " + place;
        return (value, readBack) -> {
            if (warnings.hears(topic) && !equivalence.holds(value, readBack.get())) {
                warnings.report(
                        topic,
                        place + " has a value that " + converter.name() + " does not give back as it was. Correct the"
                                + " converter, or alter the value before it is saved.");
            }
        };
    }

    /** The codec that the annotations give to the id, or to the part of it that these properties lead to; or null. */
    @Nullable
    Codec codecOfId(List<Property> steps) {
        Property part = steps.get(steps.size() - 1);
        String path = pathOf(steps);
        if (isEmbedded(part, path)) {
            enter(part, path);
            new JpaWarnings(shapes.jpa(), shapes.warnings()).report(part.type().getRawClass(), List.of());
            return null;
        }
        return codecOf(part, path, UnaryOperator.identity());
    }

    /** A column of the id under the name that the annotations give it. An embedded id's are named by their parts. */
    Column named(Column usual, List<Property> steps) {
        Property id = steps.get(0);
        Property part = steps.get(steps.size() - 1);
        String name = usual.name();
        String joinColumn = shapes.jpa().isEnabled() ? JoinNames.ofIdColumn(shapes, shape, steps) : null;
        if (joinColumn != null) {
            name = joinColumn;
        } else if (isEmbedded(id, id.javaName())) {
            name = nameOf(part, pathOf(steps), JpaNames.physical(part.javaName()));
        } else if (name.equals(id.name())) {
            name = nameOf(id, id.javaName(), name);
        }
        return new Column(name, usual.codec(), usual.property());
    }

    private static String pathOf(List<Property> steps) {
        return steps.stream().map(Property::javaName).collect(Collectors.joining("."));
    }

    /**
     * Gives the properties that are neither inserted nor updated their columns. That comes last, since such a property
     * often shows the column of a reference, or of the id.
     */
    void placeReadOnly(EntityType entity, List<PropertyMapping> slots) {
        for (int i = 0; i < slots.size(); i++) {
            PropertyMapping slot = slots.get(i);
            if (slot.kind() != PropertyMapping.Kind.MIRROR) {
                continue;
            }
            Property property = slot.property();
            String name = nameOf(property, slot.path(), JpaNames.physical(property.javaName()));
            int column = entity.columnIndex(name);
            PropertyMapping.Kind kind = slot.kind();
            if (column < 0) {
                kind = PropertyMapping.Kind.VALUE;
                column = entity.columns().size();
                entity.columns().add(new Column(name, requireNonNull(slot.codec()), property));
                entity.setRules(column, rulesOf(property, slot.path()));
            }
            slots.set(i, new PropertyMapping(kind, slot.path(), property, column, slot.codec(), null, slot.absent()));
        }
    }
}
