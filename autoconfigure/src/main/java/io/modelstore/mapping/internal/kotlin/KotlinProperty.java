package io.modelstore.mapping.internal.kotlin;

import org.jspecify.annotations.Nullable;

/**
 * A property as Kotlin declares it.
 *
 * @param name its name, which is also its field's
 * @param nullable whether it may hold null
 * @param lateinit whether it has no value until it is set
 * @param getter the JVM name of its getter
 * @param setter the JVM name of its setter
 */
public record KotlinProperty(
        String name,
        boolean nullable,
        boolean lateinit,
        @Nullable String getter,
        @Nullable String setter) {}
