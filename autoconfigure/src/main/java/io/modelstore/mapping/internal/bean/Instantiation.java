package io.modelstore.mapping.internal.bean;

import static io.modelstore.mapping.internal.kotlin.PrimaryConstructor.OMITTED;
import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.json.StoreMapper;
import io.modelstore.mapping.internal.json.SuppliedInstantiator;
import io.modelstore.mapping.internal.kotlin.KotlinClass;
import io.modelstore.mapping.internal.kotlin.KotlinProperty;
import io.modelstore.mapping.internal.kotlin.PrimaryConstructor;
import io.modelstore.mapping.internal.reflect.Handles;
import java.lang.invoke.MethodHandle;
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

    /** Null if Kotlin or an instantiator has a say in the call. */
    private final @Nullable AnnotatedWithParams plainCreator;

    /** The whole program shares a Kotlin {@code object}, so a load must not change it. */
    private final boolean singleton;

    Instantiation(
            StoreMapper json,
            BeanDeserializerBase bean,
            List<Property> properties,
            @Nullable AnnotatedMember anySetter) {
        ValueInstantiator instantiator = bean.getValueInstantiator();
        SettableBeanProperty[] parameters = creatorParameters(json, instantiator);
        PrimaryConstructor primary = primaryOf(instantiator);
        this.creator = primary == null ? creator(json, instantiator) : primary.caller();
        this.plainCreator = primary == null ? instantiator.getWithArgsCreator() : null;
        this.defaults = Arrays.stream(parameters)
                .map(parameter ->
                        primary == null ? Scalars.zero(parameter.getType().getRawClass()) : OMITTED)
                .toArray();
        this.buildMethod = buildMethod(json, bean);
        this.singleton = KotlinClass.singletonOf(bean.handledType()) != null;
        this.argumentOf = new int[properties.size()];
        for (int i = 0; i < argumentOf.length; i++) {
            SettableBeanProperty settable = properties.get(i).settable();
            AnnotatedMember member = settable == null ? requireNonNull(anySetter) : settable.getMember();
            if (member instanceof AnnotatedParameter parameter) {
                argumentOf[i] = parameter.getIndex();
                setters.add(null);
            } else {
                argumentOf[i] = -1;
                setters.add(setter(properties.get(i), member.getMember()));
            }
        }
        this.valuesAreArguments = buildMethod == null
                && Arrays.equals(argumentOf, IntStream.range(0, defaults.length).toArray());
    }

    private static @Nullable PrimaryConstructor primaryOf(ValueInstantiator instantiator) {
        AnnotatedWithParams creator = instantiator.getWithArgsCreator();
        return creator == null ? null : KotlinClass.asPrimary(creator.getMember());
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
        if (instantiator instanceof SuppliedInstantiator supplied) {
            return arguments -> supplied.create();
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

    private BinaryOperator<Object> setter(Property property, Member member) {
        if (singleton) {
            return (target, value) -> target;
        }
        BinaryOperator<Object> setter = setter(member);
        if (buildMethod != null || !property.fallsBackOnDefault()) {
            return setter;
        }
        KotlinProperty declared =
                requireNonNull(KotlinClass.propertyOf(property.accessor().getMember()));
        return (target, value) -> {
            if (value != null) {
                return setter.apply(target, value);
            }
            // The constructor that Kotlin's JPA plug-in adds gives no initial values.
            if (!declared.lateinit() && property.state(target) == null) {
                throw PrimaryConstructor.missingValue(member.getDeclaringClass(), declared.name());
            }
            return target;
        };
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

    @Nullable
    MethodHandle creatorOfValues() {
        return valuesAreArguments && plainCreator != null ? Handles.of(plainCreator.getMember()) : null;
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
