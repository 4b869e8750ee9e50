package io.modelstore.store.internal.lifecycle;

import io.modelstore.mapping.AfterConvertCallback;
import io.modelstore.mapping.AfterSaveCallback;
import io.modelstore.mapping.BeforeConvertCallback;
import io.modelstore.mapping.BeforeSaveCallback;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.Order;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.mapping.callback.EntityCallback;
import org.springframework.data.mapping.callback.EntityCallbacks;
import org.springframework.data.util.Lazy;

/**
 * Finds the {@link EntityCallback} beans for a class. Spring Data's {@link EntityCallbacks} cannot tell whether a class
 * has any, and creates them all at once, although they may need the store.
 */
final class CallbackBeans {

    private final ListableBeanFactory beans;

    CallbackBeans(ListableBeanFactory beans) {
        this.beans = beans;
    }

    /** Adds one step for each phase in which some bean wants the class. */
    @SuppressWarnings("unchecked")
    void addTo(Map<Phase, UnaryOperator<Object>> steps, Class<?> model) {
        add(
                steps,
                Phase.BEFORE_CONVERT,
                model,
                BeforeConvertCallback.class,
                (bean, it) -> ((BeforeConvertCallback<Object>) bean).onBeforeConvert(it));
        add(
                steps,
                Phase.BEFORE_SAVE,
                model,
                BeforeSaveCallback.class,
                (bean, it) -> ((BeforeSaveCallback<Object>) bean).onBeforeSave(it));
        add(
                steps,
                Phase.AFTER_SAVE,
                model,
                AfterSaveCallback.class,
                (bean, it) -> ((AfterSaveCallback<Object>) bean).onAfterSave(it));
        add(
                steps,
                Phase.AFTER_CONVERT,
                model,
                AfterConvertCallback.class,
                (bean, it) -> ((AfterConvertCallback<Object>) bean).onAfterConvert(it));
    }

    private void add(
            Map<Phase, UnaryOperator<Object>> steps,
            Phase phase,
            Class<?> model,
            Class<?> kind,
            BiFunction<Object, Object, @Nullable Object> call) {
        List<String> names = Arrays.stream(beans.getBeanNamesForType(kind, true, false))
                .filter(name -> wants(name, kind, model))
                .toList();
        if (names.isEmpty()) {
            return;
        }
        Lazy<List<UnaryOperator<Object>>> callbacks = Lazy.of(() -> names.stream()
                .sorted(Comparator.comparingInt(this::orderOf))
                .map(name -> stepOf(name, kind, call))
                .toList());
        steps.put(phase, given -> {
            Object current = given;
            for (UnaryOperator<Object> callback : callbacks.get()) {
                current = callback.apply(current);
            }
            return current;
        });
    }

    private boolean wants(String name, Class<?> kind, Class<?> model) {
        Class<?> wanted = modelTypeOf(name, kind);
        return wanted == null || wanted.isAssignableFrom(model);
    }

    /** A lambda's class does not tell, but its {@code @Bean} method does. Null if neither does. */
    private @Nullable Class<?> modelTypeOf(String name, Class<?> kind) {
        Class<?> byClass = ResolvableType.forClass(beans.getType(name)).as(kind).resolveGeneric(0);
        if (byClass == null
                && beans instanceof ConfigurableListableBeanFactory factory
                && factory.containsBeanDefinition(name)) {
            return factory.getMergedBeanDefinition(name)
                    .getResolvableType()
                    .as(kind)
                    .resolveGeneric(0);
        }
        return byClass;
    }

    private int orderOf(String name) {
        if (beans.getBean(name) instanceof Ordered own) {
            return own.getOrder();
        }
        Order declared = beans.findAnnotationOnBean(name, Order.class);
        return declared == null ? Ordered.LOWEST_PRECEDENCE : declared.value();
    }

    private UnaryOperator<Object> stepOf(
            String name, Class<?> kind, BiFunction<Object, Object, @Nullable Object> call) {
        EntityCallback<?> bean = (EntityCallback<?>) beans.getBean(name);
        if (modelTypeOf(name, kind) == null) {
            // Spring Data tries such a callback, and passes over it if the model is of another type.
            EntityCallbacks trial = EntityCallbacks.create(bean);
            return model -> requireSameClass(name, model, trial.callback(kind.asSubclass(EntityCallback.class), model));
        }
        return model -> requireSameClass(name, model, call.apply(bean, model));
    }

    private static Object requireSameClass(String name, Object model, @Nullable Object result) {
        if (result == null || result.getClass() != model.getClass()) {
            String found = result == null ? "null" : "a " + result.getClass().getName();
            throw new InvalidDataAccessApiUsageException("The callback '" + name + "' returned " + found + " for a "
                    + model.getClass().getSimpleName() + ". Return the model, or a copy of the same class.");
        }
        return result;
    }
}
