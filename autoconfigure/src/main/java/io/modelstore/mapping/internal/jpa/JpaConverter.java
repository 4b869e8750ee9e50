package io.modelstore.mapping.internal.jpa;

import static java.util.Objects.requireNonNull;

import io.modelstore.internal.value.BadValueException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.BeansException;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/** One of the application's {@code AttributeConverter} classes. Its instance is made when it is first needed. */
public final class JpaConverter {

    /** The name of the interface. */
    public static final String INTERFACE = "jakarta.persistence.AttributeConverter";

    private final Class<?> type;
    private final ResolvableType declared;
    private final Supplier<?> instance;
    private final Method toColumn;
    private final Method toAttribute;

    JpaConverter(Class<?> type, Supplier<?> instance) {
        Class<?> contract = contractOf(type);
        if (contract == null) {
            throw new BadValueException(type.getName() + " is no AttributeConverter. Name a class that is");
        }
        this.type = type;
        this.declared = ResolvableType.forClass(type).as(contract);
        this.instance = SingletonSupplier.of(instance);
        this.toColumn = requireNonNull(ReflectionUtils.findMethod(contract, "convertToDatabaseColumn", Object.class));
        this.toAttribute =
                requireNonNull(ReflectionUtils.findMethod(contract, "convertToEntityAttribute", Object.class));
    }

    /** One that is made with its no-argument constructor. */
    static JpaConverter of(Class<?> type) {
        return new JpaConverter(type, () -> BeanUtils.instantiateClass(type));
    }

    public static boolean isConverter(Class<?> type) {
        return contractOf(type) != null;
    }

    private static @Nullable Class<?> contractOf(Class<?> type) {
        if (!ClassUtils.isPresent(INTERFACE, type.getClassLoader())) {
            return null;
        }
        Class<?> contract = ClassUtils.resolveClassName(INTERFACE, type.getClassLoader());
        return contract.isAssignableFrom(type) ? contract : null;
    }

    public String name() {
        return type.getSimpleName();
    }

    /** The type of what it stores. */
    public Class<?> columnType() {
        return declared.getGeneric(1).toClass();
    }

    /** Whether it is a {@code @Converter(autoApply = true)} for attributes of this type. */
    boolean appliesItselfTo(ResolvableType attribute) {
        JpaAnnotation converter = JpaAnnotation.find(type, "Converter");
        ResolvableType wanted = declared.getGeneric(0);
        return converter != null
                && converter.flag("autoApply")
                && wanted.resolve() != null
                && wanted.isAssignableFrom(attribute);
    }

    @Nullable
    Object toColumn(@Nullable Object value) {
        return call(toColumn, value);
    }

    @Nullable
    Object toAttribute(@Nullable Object stored) {
        return call(toAttribute, stored);
    }

    private @Nullable Object call(Method method, @Nullable Object argument) {
        try {
            return method.invoke(instance.get(), argument);
        } catch (InvocationTargetException e) {
            Throwable failure = e.getTargetException();
            // The store also asks about nulls that no row holds, for which a converter need not be ready.
            if (argument == null && failure instanceof NullPointerException) {
                return null;
            }
            throw new BadValueException(
                    name() + "." + method.getName() + " threw "
                            + failure.getClass().getSimpleName(),
                    failure);
        } catch (IllegalAccessException | BeansException e) {
            throw new BadValueException(
                    name() + " cannot be created. Give it a no-argument constructor, or add it with"
                            + " StoreSettings.attributeConverter",
                    e);
        }
    }
}
