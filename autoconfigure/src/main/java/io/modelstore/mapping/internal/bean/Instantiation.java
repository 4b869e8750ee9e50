package io.modelstore.mapping.internal.bean;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.json.StoreMapper;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.annotation.JsonPOJOBuilder;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.bean.BeanDeserializerBase;
import tools.jackson.databind.deser.bean.BuilderBasedDeserializer;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.AnnotatedWithParams;

/** Builds an object from its property values the way Jackson would: by creator, setters, fields or builder. */
final class Instantiation {

    private final Function<@Nullable Object[], Object> creator;
    private final @Nullable Object[] defaults;
    private final int[] argumentOf;
    private final List<@Nullable BinaryOperator<Object>> setters = new ArrayList<>();
    private final @Nullable UnaryOperator<Object> buildMethod;
    private final boolean valuesAreArguments;

    Instantiation(
            StoreMapper json,
            BeanDeserializerBase bean,
            List<Property> properties,
            @Nullable AnnotatedMember anySetter) {
        ValueInstantiator instantiator = bean.getValueInstantiator();
        SettableBeanProperty[] parameters = creatorParameters(json, instantiator);
        this.creator = creator(json, instantiator);
        this.defaults = Arrays.stream(parameters)
                .map(parameter -> Scalars.zero(parameter.getType().getRawClass()))
                .toArray();
        this.buildMethod = buildMethod(json, bean);
        this.argumentOf = new int[properties.size()];
        for (int i = 0; i < argumentOf.length; i++) {
            SettableBeanProperty settable = properties.get(i).settable();
            AnnotatedMember member = settable == null ? requireNonNull(anySetter) : settable.getMember();
            if (member instanceof AnnotatedParameter parameter) {
                argumentOf[i] = parameter.getIndex();
                setters.add(null);
            } else {
                argumentOf[i] = -1;
                setters.add(setter(member.getMember()));
            }
        }
        this.valuesAreArguments = buildMethod == null
                && Arrays.equals(argumentOf, IntStream.range(0, defaults.length).toArray());
    }

    private static SettableBeanProperty[] creatorParameters(StoreMapper json, ValueInstantiator instantiator) {
        if (!instantiator.canCreateFromObjectWith()) {
            return new SettableBeanProperty[0];
        }
        return instantiator.getFromObjectArguments(json.mapper().deserializationConfig());
    }

    private static Function<@Nullable Object[], Object> creator(StoreMapper json, ValueInstantiator instantiator) {
        boolean withArguments = instantiator.canCreateFromObjectWith();
        AnnotatedWithParams member =
                withArguments ? instantiator.getWithArgsCreator() : instantiator.getDefaultCreator();
        if (member != null) {
            return Handles.caller(member.getMember());
        }
        if (withArguments) {
            return arguments -> json.reading(context -> instantiator.createFromObjectWith(context, arguments));
        }
        return arguments -> json.reading(instantiator::createUsingDefault);
    }

    private static @Nullable UnaryOperator<Object> buildMethod(StoreMapper json, BeanDeserializerBase bean) {
        if (!(bean instanceof BuilderBasedDeserializer)) {
            return null;
        }
        Class<?> builder = bean.getValueInstantiator().getValueClass();
        BeanDescription description = json.describe(json.mapper().constructType(builder));
        JsonPOJOBuilder declared = description.getClassInfo().getAnnotation(JsonPOJOBuilder.class);
        String name = declared == null ? JsonPOJOBuilder.DEFAULT_BUILD_METHOD : declared.buildMethodName();
        return Handles.reader(requireNonNull(ReflectionUtils.findMethod(builder, name)));
    }

    private static BinaryOperator<Object> setter(Member member) {
        if (!(member instanceof Method method) || method.getParameterCount() == 1) {
            return Handles.writer(member);
        }
        Function<@Nullable Object[], Object> anySetter = Handles.caller(method);
        return (target, entries) -> {
            if (entries != null) {
                ((Map<?, ?>) entries).forEach((key, value) -> {
                    Object unused = anySetter.apply(new Object[] {target, key, value});
                });
            }
            return target;
        };
    }

    Object build(@Nullable Object[] values) {
        if (valuesAreArguments) {
            return creator.apply(values);
        }
        @Nullable Object[] arguments = defaults.clone();
        for (int i = 0; i < values.length; i++) {
            if (argumentOf[i] >= 0) {
                arguments[argumentOf[i]] = values[i];
            }
        }
        Object target = creator.apply(arguments);
        for (int i = 0; i < values.length; i++) {
            BinaryOperator<Object> setter = setters.get(i);
            if (setter != null && values[i] != Property.Unset.VALUE) {
                Object returned = setter.apply(target, values[i]);
                // A builder's setter may return a new builder.
                if (buildMethod != null && returned != null) {
                    target = returned;
                }
            }
        }
        if (buildMethod == null) {
            return target;
        }
        return buildMethod.apply(target);
    }
}
