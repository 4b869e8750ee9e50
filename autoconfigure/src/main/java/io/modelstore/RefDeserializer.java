package io.modelstore;

import io.modelstore.internal.IdRule;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.introspect.BeanPropertyDefinition;
import tools.jackson.databind.jsontype.NamedType;

/** Reads a {@link Ref} from a bare id, whose type is that of the target's id property. */
final class RefDeserializer extends ValueDeserializer<Ref<?>> {

    private final @Nullable Class<?> target;
    private final @Nullable JavaType idType;

    RefDeserializer() {
        this(null, null);
    }

    private RefDeserializer(@Nullable Class<?> target, @Nullable JavaType idType) {
        this.target = target;
        this.idType = idType;
    }

    @Override
    public ValueDeserializer<?> createContextual(DeserializationContext context, @Nullable BeanProperty property) {
        JavaType targetType = context.getContextualType().containedTypeOrUnknown(0);
        return new RefDeserializer(targetType.getRawClass(), idType(context, targetType));
    }

    private static @Nullable JavaType idType(DeserializationContext context, JavaType type) {
        BeanDescription description = context.introspectBeanDescription(type);
        BeanPropertyDefinition id = IdRule.pick(
                description.findProperties(),
                property -> property.getPrimaryMember() != null
                        && property.getPrimaryMember().hasAnnotation(Id.class),
                (property, name) -> name.equals(property.getInternalName()) || name.equals(property.getName()));
        if (id != null) {
            return id.getPrimaryType();
        }
        List<NamedType> subtypes =
                context.getAnnotationIntrospector().findSubtypes(context.getConfig(), description.getClassInfo());
        if (subtypes == null) {
            return null;
        }
        return subtypes.stream()
                .map(NamedType::getType)
                .filter(subtype -> subtype != type.getRawClass() && type.isTypeOrSuperTypeOf(subtype))
                .findFirst()
                .map(subtype -> idType(context, context.constructType(subtype)))
                .orElse(null);
    }

    @Override
    public Ref<?> deserialize(JsonParser parser, DeserializationContext context) {
        if (target == null || idType == null) {
            return context.reportBadDefinition(
                    Ref.class, "A Ref in JSON must name a type with an id, as in Ref<Author>");
        }
        return Ref.to(target, context.readValue(parser, idType));
    }
}
