package io.modelstore.repository.internal;

import io.modelstore.mapping.internal.kotlin.ValueClass;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.data.core.PropertyPath;
import org.springframework.data.util.DirectFieldAccessFallbackBeanWrapper;
import org.springframework.util.function.SingletonSupplier;

/** Builds a record, or a class with one constructor, from the like-named properties of a model. */
final class RecordProjection implements UnaryOperator<Object> {

    private final ProjectionConstructor constructor;
    private final List<UnaryOperator<@Nullable Object>> arguments = new ArrayList<>();

    /** A parameter such as {@code albumTitle} may follow a path. */
    RecordProjection(Class<?> source, Class<?> target) {
        this.constructor = new ProjectionConstructor(target);
        List<String> names = constructor.names();
        for (int i = 0; i < names.size(); i++) {
            PropertyPath path = PropertyPath.from(names.get(i), source);
            UnaryOperator<Object> fit =
                    fitting(path.getLeafType(), ResolvableType.forConstructorParameter(constructor.constructor(), i));
            arguments.add(model -> {
                Object value = model;
                for (PropertyPath step : path) {
                    value = propertyOf(value, step.getSegment());
                }
                return value == null ? null : fit.apply(value);
            });
        }
    }

    private static @Nullable Object propertyOf(@Nullable Object holder, String name) {
        Object present = unwrap(holder);
        if (present == null) {
            return null;
        }
        return new DirectFieldAccessFallbackBeanWrapper(present).getPropertyValue(name);
    }

    private static @Nullable Object unwrap(@Nullable Object value) {
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }

    private static UnaryOperator<Object> fitting(Class<?> element, ResolvableType wanted) {
        boolean list = wanted.toClass() == List.class;
        Class<?> wantedElement = list ? wanted.getGeneric(0).toClass() : wanted.toClass();
        if (!wantedElement.isRecord() || wantedElement.isAssignableFrom(element)) {
            return value -> DefaultConversionService.getSharedInstance()
                    .convert(ValueClass.fit(value, wanted.toClass()), wanted.toClass());
        }
        Supplier<RecordProjection> nested = SingletonSupplier.of(() -> new RecordProjection(element, wantedElement));
        UnaryOperator<Object> one =
                value -> Optional.ofNullable(unwrap(value)).map(nested.get()).orElse(null);
        if (!list) {
            return one;
        }
        return value -> ((Collection<?>) value).stream().map(one).toList();
    }

    @Override
    public Object apply(Object model) {
        return constructor.call(
                arguments.stream().map(argument -> argument.apply(model)).toArray());
    }
}
