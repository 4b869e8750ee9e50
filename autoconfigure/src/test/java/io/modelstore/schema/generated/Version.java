package io.modelstore.schema.generated;

import io.modelstore.schema.generated.Design.Enumeration;
import io.modelstore.schema.generated.Design.Family;
import io.modelstore.schema.generated.Design.Keyed;
import io.modelstore.schema.generated.Design.Many;
import io.modelstore.schema.generated.Design.Member;
import io.modelstore.schema.generated.Design.Named;
import io.modelstore.schema.generated.Design.Scalar;
import io.modelstore.schema.generated.Design.Struct;
import io.modelstore.schema.generated.Design.Type;
import io.modelstore.schema.generated.Facts.Fact;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** A compiled design. It builds the objects that stand for facts, or throws {@link Facts.DoesNotFit}. */
record Version(String className, Design design, ClassLoader loader) {

    @SuppressWarnings("unchecked")
    Class<Object> type(String name) {
        return (Class<Object>) ClassUtils.resolveClassName(className + "$" + name, loader);
    }

    List<Object> things(List<Fact> facts) {
        return facts.stream().map(fact -> object(fact, design.models)).toList();
    }

    Object holder(List<Object> things) {
        Object one = design.holdsOneAsList ? List.of(things.get(1)) : things.get(1);
        return instance("Holder", Map.of("id", 1L, "one", one, "many", List.of(things.get(2), things.get(0))));
    }

    Object value(Type type, Object fact) {
        if (fact == null) {
            Facts.require(type != Scalar.INT);
            return null;
        }
        if (type instanceof Scalar scalar) {
            return scalar(scalar, (String) fact);
        }
        if (type instanceof Enumeration enumeration) {
            Named constant = Facts.numbered(fact, enumeration.constants);
            return type(enumeration.name).getEnumConstants()[enumeration.constants.indexOf(constant)];
        }
        if (type instanceof Many many) {
            Collection<Object> elements = many.isSet() ? new LinkedHashSet<>() : new ArrayList<>();
            ((List<?>) fact).forEach(element -> Facts.require(elements.add(value(many.element(), element))));
            return elements;
        }
        if (type instanceof Keyed map) {
            Map<Object, Object> entries = new LinkedHashMap<>();
            ((Map<?, ?>) fact).forEach((key, entry) -> entries.put(value(map.key(), key), value(map.value(), entry)));
            return entries;
        }
        return object((Fact) fact, type instanceof Family family ? family.subtypes : List.of((Struct) type));
    }

    /** A number fits only if it is spelled as the text was, and a time only if the text has its zone. */
    private static Object scalar(Scalar type, String text) {
        try {
            Object value = switch (type) {
                case INT, INTEGER -> Integer.valueOf(text);
                case LONG -> Long.valueOf(text);
                case DECIMAL -> new BigDecimal(text);
                case INSTANT -> Instant.parse(text);
                case TEXT -> text;
            };
            Facts.require(value instanceof Instant || value.toString().equals(text));
            return value;
        } catch (NumberFormatException | DateTimeParseException e) {
            throw new Facts.DoesNotFit();
        }
    }

    private Object object(Fact fact, List<Struct> allowed) {
        Struct struct = Facts.numbered(fact.struct(), allowed);
        Map<String, Object> values = new LinkedHashMap<>();
        for (Member member : struct.members) {
            values.put(member.name, value(member.type, fact.values().get(member.number)));
        }
        if (design.models.contains(struct)) {
            values.put("id", value(design.id, fact.values().get(Facts.ID)));
        }
        if (!struct.unwrapped().isEmpty()) {
            values.put("part" + struct.number, instance("Part" + struct.number, values));
        }
        return instance(design.nameOf(struct), values);
    }

    private Object instance(String name, Map<String, Object> values) {
        Class<?> type = type(name);
        Constructor<?> constructor = type.getConstructors()[0];
        if (type.isRecord()) {
            Stream<Object> arguments =
                    Arrays.stream(type.getRecordComponents()).map(component -> values.get(component.getName()));
            return BeanUtils.instantiateClass(constructor, arguments.toArray());
        }
        Object bean = BeanUtils.instantiateClass(constructor);
        for (Field field : type.getFields()) {
            ReflectionUtils.setField(field, bean, values.get(field.getName()));
        }
        return bean;
    }
}
