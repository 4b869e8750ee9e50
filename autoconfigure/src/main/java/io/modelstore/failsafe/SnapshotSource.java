package io.modelstore.failsafe;

import io.modelstore.database.Database;
import io.modelstore.database.RowDifference;
import io.modelstore.failsafe.internal.Guard;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The live database, of either engine, as its snapshots need it. */
interface SnapshotSource extends Guard.Subject {

    /**
     * What a copy holds.
     *
     * @param committedOnly whether it lacks the failing transaction's own changes
     * @param partial whether it has only some rows of the database
     * @param remark sentences for the log, each after a full stop, or nothing
     */
    record Contents(boolean committedOnly, boolean partial, String remark) {}

    /** The file that snapshots are named after, and lie beside. */
    @Nullable
    Path home();

    /** Fills an empty file with the database as the calling thread sees it. */
    Contents copyTo(Path draft, Guard.Moment moment);

    /** The snapshot is on the left. */
    void compare(Database snapshot, Consumer<RowDifference> differences);

    void restore(Path snapshot);
}
