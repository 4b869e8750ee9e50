package io.modelstore.database.internal.catalog;

import java.util.List;

/** An index as the file describes it. Its origin is {@code c} if CREATE INDEX made it. */
public record IndexMetadata(String name, boolean unique, String origin, boolean partial, List<Part> parts) {

    /** One term of an index. The column is empty for an expression. */
    public record Part(String column, boolean descending, String collation) {}

    public List<String> columns() {
        return parts.stream().map(Part::column).toList();
    }
}
