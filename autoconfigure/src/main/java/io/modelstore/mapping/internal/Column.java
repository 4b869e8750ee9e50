package io.modelstore.mapping.internal;

import io.modelstore.internal.value.Codec;
import io.modelstore.mapping.internal.bean.Property;
import org.jspecify.annotations.Nullable;

/**
 * A column of a model's table.
 *
 * @param name Jackson's name for the property, or one derived from it
 * @param codec how a value or, for a reference, the target's id is stored
 * @param property the property it belongs to, or null for the subtype name
 */
public record Column(String name, Codec codec, @Nullable Property property) {}
