package io.modelstore.database;

import java.util.List;

/**
 * An index of a table.
 *
 * @param name its name
 * @param unique whether rows may not share its values
 * @param origin {@code c} for CREATE INDEX, {@code u} for a UNIQUE constraint, {@code pk} for the primary key
 * @param partial whether it covers only some rows
 * @param parts what it is sorted by
 */
public record IndexInfo(String name, boolean unique, String origin, boolean partial, List<Part> parts) {

    /**
     * One term of an index.
     *
     * @param column the column; empty for an expression
     * @param descending whether it sorts downwards
     * @param collation how it compares text
     */
    public record Part(String column, boolean descending, String collation) {}

    /** The names of its columns. */
    public List<String> columns() {
        return parts.stream().map(Part::column).toList();
    }
}
