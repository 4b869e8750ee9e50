package io.modelstore.repository.internal;

import io.modelstore.mapping.internal.kotlin.ValueClass;
import io.modelstore.store.internal.load.PartialModel;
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
import org.springframework.data.core.PropertyReferenceException;
import org.springframework.data.util.DirectFieldAccessFallbackBeanWrapper;
import org.springframework.util.function.SingletonSupplier;

/** Builds a record, or a class with one constructor, from the like-named properties of a model. */
final class RecordProjection implements UnaryOperator<Object> {

    private final ProjectionConstructor constructor;
    private final List<UnaryOperator<@Nullable Object>> arguments = new ArrayList<>();
    private final List<PropertyPath> sources = new ArrayList<>();

    /** A parameter such as {@code albumTitle} may follow a path. */
    RecordProjection(Class<?> source, Class<?> target) {
        this.constructor = new ProjectionConstructor(target);
        List<String> names = constructor.names();
        for (int i = 0; i < names.size(); i++) {
            PropertyPath path = PropertyPath.from(names.get(i), source);
            List<String> steps = path.stream().map(PropertyPath::getSegment).toList();
            UnaryOperator<Object> fit =
                    fitting(path.getLeafType(), ResolvableType.forConstructorParameter(constructor.constructor(), i));
            sources.add(path);
            arguments.add(model -> {
                Object value = model;
                for (String step : steps) {
                    value = propertyOf(value, step);
                }
                return value == null ? null : fit.apply(value);
            });
        }
    }

    /** The dotted paths that it reads, those of nested records included. */
    List<String> paths() {
        return paths(List.of());
    }

    /** A record that leads back to itself has no end of paths, and so asks for that whole property. */
    private List<String> paths(List<Class<?>> outer) {
        List<Class<?>> entered = new ArrayList<>(outer);
        entered.add(constructor.constructor().getDeclaringClass());
        List<String> paths = new ArrayList<>();
        for (int i = 0; i < sources.size(); i++) {
            PropertyPath source = sources.get(i);
            Class<?> wanted = constructor.constructor().getParameterTypes()[i];
            boolean nested = isNested(source.getLeafType(), wanted) && !entered.contains(wanted);
            List<String> inner = nested ? innerPaths(source.getLeafType(), wanted, entered) : List.of();
            if (inner.isEmpty()) {
                paths.add(source.toDotPath());
            }
            inner.forEach(path -> paths.add(source.toDotPath() + "." + path));
        }
        return paths;
    }

    private static List<String> innerPaths(Class<?> source, Class<?> target, List<Class<?>> entered) {
        try {
            return new RecordProjection(source, target).paths(entered);
        } catch (PropertyReferenceException misfit) {
            // It is reported when a value has to be converted, which a reference that is always null never is.
            return List.of();
        }
    }

    private static boolean isNested(Class<?> source, Class<?> wanted) {
        return wanted.isRecord() && !wanted.isAssignableFrom(source);
    }

    private static @Nullable Object propertyOf(@Nullable Object holder, String name) {
        Object present = unwrap(holder);
        if (present == null) {
            return null;
        }
        if (present instanceof PartialModel partial) {
            return partial.get(name);
        }
        return new DirectFieldAccessFallbackBeanWrapper(present).getPropertyValue(name);
    }

    private static @Nullable Object unwrap(@Nullable Object value) {
        return value instanceof Optional<?> optional ? optional.orElse(null) : value;
    }

    private static UnaryOperator<Object> fitting(Class<?> element, ResolvableType wanted) {
        boolean list = wanted.toClass() == List.class;
        Class<?> wantedElement = list ? wanted.getGeneric(0).toClass() : wanted.toClass();
        if (!isNested(element, wantedElement)) {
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
        @Nullable Object[] values = new Object[arguments.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = arguments.get(i).apply(model);
        }
        return constructor.call(values);
    }
}
