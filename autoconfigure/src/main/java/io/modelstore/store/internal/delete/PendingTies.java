package io.modelstore.store.internal.delete;

import io.modelstore.store.internal.sql.RowId;

/** The ties between children and owners that a save has made or cut, and that the file does not show yet. */
public interface PendingTies {

    /** For a delete that is no part of a save. */
    PendingTies NONE = new PendingTies() {
        @Override
        public boolean keepsOwned(RowId child) {
            return false;
        }

        @Override
        public boolean has(RowId row, int column) {
            return false;
        }
    };

    /** Whether a child is owned by a reference that is not written yet. */
    boolean keepsOwned(RowId child);

    /** Whether a column has another value waiting. */
    boolean has(RowId row, int column);
}
