package io.modelstore.mapping.internal.id;

import io.modelstore.Inline;
import io.modelstore.Model;
import io.modelstore.internal.IdRule;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.bean.BeanShapes;
import io.modelstore.mapping.internal.bean.Property;
import io.modelstore.mapping.internal.json.StoreIntrospector;
import io.modelstore.mapping.internal.json.StoreMapper;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.data.annotation.Id;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.JavaType;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.json.JsonMapper;

/**
 * Decides which classes are <i>id types</i>: values wherever a model holds them, even if they have a property named
 * id. The answer depends on the code alone, never on the models that a store has met, since it decides what is stored.
 */
public final class IdClasses {

    private static final Pattern ENDS_IN_ID = Pattern.compile(".*(Id|\\p{Ll}ID)");

    private final BeanShapes shapes;
    private final Wrappers wrappers;
    private final Predicate<Property> hasOwnJson;
    private final IdForm form;
    private final Map<JavaType, Boolean> idTypes = new ConcurrentHashMap<>();
    private final Map<JavaType, Optional<WrapperCodec>> codecs = new ConcurrentHashMap<>();

    /** The predicate tells whether a property's annotations decide its JSON. */
    public IdClasses(BeanShapes shapes, Wrappers wrappers, Predicate<Property> hasOwnJson, IdForm form) {
        this.shapes = shapes;
        this.wrappers = wrappers;
        this.hasOwnJson = hasOwnJson;
        this.form = form;
    }

    IdForm form() {
        return form;
    }

    public boolean isIdType(JavaType type) {
        Boolean known = idTypes.get(type);
        if (known == null) {
            BeanShape shape = shapes.find(type);
            known = shape != null && mayBeIdType(shape.annotations()) && decide(shape);
            idTypes.put(type, known);
        }
        return known;
    }

    /** The codec of an id type that is stored as the one value it wraps, or null for any other type. */
    public @Nullable WrapperCodec codecOf(JavaType type) {
        Optional<WrapperCodec> known = codecs.get(type);
        if (known == null) {
            known = Optional.of(type)
                    .filter(this::isIdType)
                    .map(wrappers::find)
                    .filter(codec -> codec.path().stream().noneMatch(hasOwnJson) && hasNoSerializerOfItsOwn(type));
            codecs.put(type, known);
        }
        return known.orElse(null);
    }

    /** The JSON object that the first release stored for an id around one value, or null for any other value. */
    public @Nullable String asObject(Object id) {
        JsonMapper mapper = shapes.json().mapper();
        WrapperCodec codec = codecOf(mapper.constructType(id.getClass()));
        if (codec == null) {
            return null;
        }
        String json = mapper.writeValueAsString(codec.plainValueOf(id));
        List<Property> path = codec.path();
        for (int i = path.size() - 1; i >= 0; i--) {
            json = "{" + mapper.writeValueAsString(path.get(i).name()) + ":" + json + "}";
        }
        return json;
    }

    private boolean hasNoSerializerOfItsOwn(JavaType type) {
        return shapes.json().writing(context -> context.findValueSerializer(type)) instanceof IdModule.Writer;
    }

    /** What can be told without the class's properties, and so while Jackson is still working those out. */
    boolean mayBeIdType(AnnotatedClass annotations) {
        Class<?> type = annotations.getRawType();
        if (form == IdForm.OBJECTS || StoreIntrospector.isPlatform(type) || isDeclaredModel(annotations)) {
            return false;
        }
        return annotations.hasAnnotation(Inline.class)
                || isNamedLikeAnId(type)
                || (hasOneField(type) && PackageIds.contain(type));
    }

    private boolean decide(BeanShape shape) {
        Class<?> type = shape.type().getRawClass();
        if (isPolymorphic(shape)) {
            return false;
        }
        Property ownId = ownIdOf(shape);
        if (ownId == null || shape.annotations().hasAnnotation(Inline.class)) {
            return true;
        }
        // It looks like a model, so one sign is not enough: Tag(String id) and ApiKey(String id) keep their tables.
        if (ownId.has(Id.class) || !isNamedLikeAnId(type)) {
            return false;
        }
        boolean wrapsItsId = shape.properties().size() == 1;
        return (wrapsItsId && ENDS_IN_ID.matcher(type.getSimpleName()).matches()) || PackageIds.contain(type);
    }

    static @Nullable Property ownIdOf(BeanShape shape) {
        return IdRule.pick(shape.properties(), property -> property.has(Id.class), Property::isNamed);
    }

    boolean isPolymorphic(BeanShape shape) {
        StoreMapper json = shapes.json();
        return json.introspector().findPolymorphicTypeInfo(json.mapper().serializationConfig(), shape.annotations())
                != null;
    }

    static boolean isDeclaredModel(AnnotatedClass annotations) {
        return annotations.hasAnnotation(Model.class)
                || Arrays.stream(annotations.getRawType().getAnnotations())
                        .anyMatch(annotation ->
                                annotation.annotationType().getName().equals("jakarta.persistence.Entity"));
    }

    private static boolean isNamedLikeAnId(Class<?> type) {
        String name = type.getSimpleName();
        return name.endsWith("Key") || ENDS_IN_ID.matcher(name).matches();
    }

    private static boolean hasOneField(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        ReflectionUtils.doWithFields(type, fields::add, IdClasses::isState);
        return fields.size() == 1;
    }

    private static boolean isState(Field field) {
        int modifiers = field.getModifiers();
        return !Modifier.isStatic(modifiers) && !Modifier.isTransient(modifiers) && !field.isSynthetic();
    }
}
