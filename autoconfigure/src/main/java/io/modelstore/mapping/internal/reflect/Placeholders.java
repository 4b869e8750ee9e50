package io.modelstore.mapping.internal.reflect;

import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.springframework.core.CollectionFactory;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.util.ClassUtils;

/** Values that get an argument past a constructor's check for null. None of them is ever stored or handed out. */
public final class Placeholders {

    private static final SpringObjenesis WITHOUT_CONSTRUCTOR = new SpringObjenesis();

    private Placeholders() {}

    /** A value of the type, or null if none can be made. Plain values differ by the variant, which is 1 or 2. */
    public static @Nullable Object of(Class<?> type, int variant) {
        Class<?> boxed = ClassUtils.resolvePrimitiveIfNecessary(type);
        for (Object plain : plainValues(variant)) {
            if (boxed.isInstance(plain)) {
                return plain;
            }
        }
        try {
            return composite(type, variant);
        } catch (RuntimeException | LinkageError e) {
            return null;
        }
    }

    private static List<Object> plainValues(int variant) {
        LocalDateTime time = LocalDate.ofYearDay(2000 + variant, 100 * variant).atTime(variant, variant);
        Instant instant = time.toInstant(ZoneOffset.UTC);
        return List.of(
                String.valueOf((char) ('A' + variant)).repeat(variant + 2),
                variant,
                (long) variant,
                (short) variant,
                (byte) variant,
                (double) variant,
                (float) variant,
                (char) ('A' + variant),
                variant == 1,
                BigDecimal.valueOf(variant),
                BigInteger.valueOf(variant),
                new UUID(variant, variant),
                Duration.ofDays(variant),
                Optional.empty(),
                instant,
                time,
                time.toLocalDate(),
                time.toLocalTime(),
                time.atOffset(ZoneOffset.UTC),
                time.atZone(ZoneOffset.UTC),
                ZoneOffset.UTC);
    }

    private static @Nullable Object composite(Class<?> type, int variant) {
        if (type.isEnum()) {
            Object[] constants = type.getEnumConstants();
            return constants[variant % constants.length];
        }
        if (type.isArray()) {
            return Array.newInstance(type.getComponentType(), 0);
        }
        if (type.isSealed()) {
            return Arrays.stream(type.getPermittedSubclasses())
                    .map(subtype -> of(subtype, variant))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
        }
        if (Collection.class.isAssignableFrom(type) && type.isInterface()) {
            return CollectionFactory.createCollection(type, 0);
        }
        if (Map.class.isAssignableFrom(type) && type.isInterface()) {
            return CollectionFactory.createMap(type, 0);
        }
        if (type.isInterface()) {
            return Proxy.newProxyInstance(type.getClassLoader(), new Class<?>[] {type}, (proxy, method, arguments) -> {
                throw new UnsupportedOperationException("a placeholder");
            });
        }
        return Modifier.isAbstract(type.getModifiers()) ? null : WITHOUT_CONSTRUCTOR.newInstance(type);
    }
}
