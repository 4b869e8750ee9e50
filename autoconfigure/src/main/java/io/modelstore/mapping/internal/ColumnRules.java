package io.modelstore.mapping.internal;

/**
 * What JPA's {@code @Column} allows for one column.
 *
 * @param nullable whether a save may leave it null
 * @param unique whether rows may not share a value
 * @param insertable whether a new row is given its value
 * @param updatable whether a later save changes it
 */
public record ColumnRules(boolean nullable, boolean unique, boolean insertable, boolean updatable) {

    /** The rules of a column without annotations. */
    public static final ColumnRules NONE = new ColumnRules(true, false, true, true);

    boolean isReadOnly() {
        return !insertable && !updatable;
    }
}
