package io.modelstore.mapping.internal.reflect;

import io.modelstore.internal.value.BadValueException;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.InaccessibleObjectException;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Fast, untyped access to the fields, methods and constructors that Jackson chose. */
public final class Handles {

    private static final MethodHandles.Lookup LOOKUP = MethodHandles.lookup();

    private Handles() {}

    /** Opens a field for reading or for writing. */
    private interface FieldAccess {
        MethodHandle open(Field field) throws IllegalAccessException;
    }

    /** Reads a field or calls a method without parameters. */
    public static UnaryOperator<Object> reader(Member member) {
        MethodHandle handle = open(member, LOOKUP::unreflectGetter).asType(MethodType.genericMethodType(1));
        return target -> {
            try {
                return (Object) handle.invokeExact(target);
            } catch (Throwable e) {
                throw failed(member, e);
            }
        };
    }

    /** Sets a field or calls a method with one parameter; gives what that returns, or null. */
    public static BinaryOperator<Object> writer(Member member) {
        MethodHandle handle = open(member, LOOKUP::unreflectSetter).asType(MethodType.genericMethodType(2));
        return (target, value) -> {
            try {
                return (Object) handle.invokeExact(target, value);
            } catch (Throwable e) {
                throw failed(member, e);
            }
        };
    }

    /** Calls a constructor or method with all its arguments, the receiver first, in an array. */
    public static Function<@Nullable Object[], Object> caller(Member member) {
        MethodHandle direct = of(member);
        int arity = direct.type().parameterCount();
        MethodHandle handle = direct.asType(MethodType.genericMethodType(arity)).asSpreader(Object[].class, arity);
        return arguments -> {
            try {
                return (Object) handle.invokeExact(arguments);
            } catch (Throwable e) {
                throw failed(member, e);
            }
        };
    }

    /** A constructor or method with its own types. */
    public static MethodHandle of(Member member) {
        return open(member, LOOKUP::unreflectGetter);
    }

    private static MethodHandle open(Member member, FieldAccess access) {
        try {
            ((AccessibleObject) member).setAccessible(true);
            if (member instanceof Field field) {
                return access.open(field);
            }
            if (member instanceof Method method) {
                return LOOKUP.unreflect(method).asFixedArity();
            }
            return LOOKUP.unreflectConstructor((Constructor<?>) member).asFixedArity();
        } catch (IllegalAccessException | InaccessibleObjectException e) {
            throw new BadValueException(
                    name(member) + " is not accessible. Open its package, or add a ValueConverter for the type", e);
        }
    }

    private static BadValueException failed(Member member, Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        return new BadValueException(
                name(member) + " threw " + failure.getClass().getSimpleName(), failure);
    }

    private static String name(Member member) {
        String type = member.getDeclaringClass().getSimpleName();
        if (member instanceof Constructor<?>) {
            return "the constructor of " + type;
        }
        return type + "." + member.getName();
    }
}
