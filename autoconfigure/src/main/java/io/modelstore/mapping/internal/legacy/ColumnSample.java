package io.modelstore.mapping.internal.legacy;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/**
 * What a file shows of one column.
 *
 * @param place the table and column, for messages
 * @param declaredType its type as it was written
 * @param defaultSql its default, or nothing
 * @param values some of its values, the table's first one first
 */
public record ColumnSample(String place, String declaredType, String defaultSql, List<Object> values) {

    boolean isDeclaredAs(String... fragments) {
        String type = declaredType.toUpperCase(Locale.ROOT);
        return Stream.of(fragments).anyMatch(type::contains);
    }

    boolean holds(Class<?> type) {
        return values.stream().anyMatch(type::isInstance);
    }

    Stream<Number> numbers() {
        return values.stream().filter(Number.class::isInstance).map(Number.class::cast);
    }
}
