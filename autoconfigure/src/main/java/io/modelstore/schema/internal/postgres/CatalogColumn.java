package io.modelstore.schema.internal.postgres;

import org.jspecify.annotations.Nullable;

/**
 * A column as PostgreSQL's catalog lists it.
 *
 * @param name the server's name for it
 * @param declaredType its type as {@code format_type} spells it; for a domain, the type behind that
 * @param generated whether it is computed from other columns
 * @param isEnum whether its type is an enum
 * @param collation the name of its collation, or null if its type has none
 */
public record CatalogColumn(
        String name,
        String declaredType,
        boolean notNull,
        boolean generated,
        boolean isEnum,
        @Nullable String collation) {

    /** The type without its length or precision. */
    public String baseType() {
        return declaredType.replaceFirst("\\(.*\\)", "");
    }
}
