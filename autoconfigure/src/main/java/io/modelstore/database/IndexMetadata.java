package io.modelstore.database;

import java.util.List;

/** An index as the file describes it. Its origin is {@code c} if CREATE INDEX made it. */
record IndexMetadata(String name, boolean unique, String origin, boolean partial, List<Part> parts) {

    /** One term of an index. The column is empty for an expression. */
    record Part(String column, boolean descending, String collation) {}

    List<String> columns() {
        return parts.stream().map(Part::column).toList();
    }
}
