package io.modelstore.mapping.internal.kotlin;

/**
 * A parameter of a primary constructor.
 *
 * @param name its name
 * @param nullable whether it may be null
 * @param nullableElements whether a collection's elements or a map's values may be null
 * @param hasDefault whether it may be left out
 */
public record KotlinParameter(String name, boolean nullable, boolean nullableElements, boolean hasDefault) {}
