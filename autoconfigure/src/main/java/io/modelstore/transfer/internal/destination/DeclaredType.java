package io.modelstore.transfer.internal.destination;

import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.bean.BeanShape;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.mapping.internal.json.UntypedValues;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.JavaType;

/** The type that a model declares for one place in its JSON, with those of the places inside, found as they are needed. */
public final class DeclaredType {

    /** As it is declared, with any Optional or id class around it. */
    final JavaType declared;

    private final ModelJson<?> models;
    private final @Nullable DeclaredType outer;
    private final JavaType plain;
    private final Map<String, JavaType> properties = new LinkedHashMap<>();
    private final Map<String, DeclaredType> members = new HashMap<>();
    private @Nullable DeclaredType element;

    private DeclaredType(ModelJson<?> models, JavaType declared, @Nullable DeclaredType outer) {
        this.models = models;
        this.declared = declared;
        this.outer = outer;
        WrapperCodec wrapper = outer == null ? null : models.wrapperOf(declared);
        JavaType content = declared.isReferenceType() ? declared.getContentType() : declared;
        this.plain = wrapper == null ? content : wrapper.plainType();
    }

    /** The type of a whole row, which has the properties of all subtypes. */
    public static DeclaredType ofRows(ModelJson<?> models) {
        DeclaredType row = new DeclaredType(models, models.type(), null);
        row.properties.putAll(models.fields);
        return row;
    }

    private DeclaredType inner(JavaType type) {
        DeclaredType inner = new DeclaredType(models, type, this);
        JavaType content = inner.plain;
        boolean mayBeBean = content.isConcrete() && !content.isContainerType() && !content.isEnumType();
        if (mayBeBean && !inner.isUntyped() && Scalars.of(content.getRawClass()) == null) {
            BeanShape bean = models.table.models().shapes().find(content);
            if (bean != null) {
                bean.properties().forEach(property -> inner.properties.put(property.name(), property.type()));
            }
        }
        return inner;
    }

    /** The class, boxed, and without an Optional or id class around it. */
    public Class<?> rawClass() {
        return ClassUtils.resolvePrimitiveIfNecessary(plain.getRawClass());
    }

    public boolean isUntyped() {
        return UntypedValues.isUntyped(plain.getRawClass());
    }

    public boolean isList() {
        boolean oneValue = plain.hasRawClass(byte[].class) || plain.hasRawClass(char[].class);
        return plain.isCollectionLikeType() || (plain.isArrayType() && !oneValue);
    }

    public boolean isMap() {
        return outer != null && plain.isMapLikeType();
    }

    /** Whether this is a nested model of a type that holds it. */
    public boolean isInsideItself() {
        for (DeclaredType above = outer; above != null && !properties.isEmpty(); above = above.outer) {
            if (above.plain.hasRawClass(plain.getRawClass())) {
                return true;
            }
        }
        return false;
    }

    /** The names of the properties; none unless this is a model. */
    public Set<String> names() {
        return properties.keySet();
    }

    /** The type of a property, or of a map's values. What is not declared is an Object. */
    public DeclaredType member(String name) {
        JavaType type = properties.get(name);
        if (type == null) {
            return element();
        }
        return members.computeIfAbsent(name, unseen -> inner(type));
    }

    /** The type of a list's elements or a map's values. */
    public DeclaredType element() {
        if (element == null) {
            element = inner(isList() || isMap() ? plain.getContentType() : models.mapper.constructType(Object.class));
        }
        return element;
    }
}
