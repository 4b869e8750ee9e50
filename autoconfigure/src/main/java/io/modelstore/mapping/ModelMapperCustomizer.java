package io.modelstore.mapping;

import tools.jackson.databind.json.JsonMapper;

/**
 * Adds modules and mix-ins to the store's own Jackson mapper, which {@code spring.jackson.*} never reaches. Declare it
 * as a bean. The settings that keep values exact are applied afterwards and cannot be changed.
 */
@FunctionalInterface
public interface ModelMapperCustomizer {

    /** Changes the builder before the mapper is made. */
    void customize(JsonMapper.Builder builder);
}
