package io.modelstore.store.internal.copy;

/** Hears how a copy goes, on the copying thread. If it throws, nothing is copied. */
@FunctionalInterface
public interface CopyListener {

    /** Something of the source does not come along, such as "the view tall". */
    void omitted(String what);

    /** The same for something that only the source's engine has a use for, such as "the grants on Order". */
    default void leftBehind(String what) {}

    /** Something that the target had is gone with a replaced table, such as "the partitions of Order". */
    default void dropped(String what) {
        omitted(what);
    }

    /** The target is not empty, as this table shows. */
    default void targetHasRows(String table) {}

    /** The target has a table that is neither the store's nor in the source, and keeps it. */
    default void kept(String table) {}

    /** So many rows are written. The fraction, from 0 to 1, counts their comparison too. */
    default void advanced(long rows, double fraction) {}
}
