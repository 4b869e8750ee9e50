package io.modelstore.console.internal.alter;

import io.modelstore.database.Database;

/** One change to a table, as a form asks for it. */
interface Change {

    /** Such as "Index album by title". */
    String description();

    /** Tells what the change would do to the rows, and what in them would stop it. */
    void inspect(Findings findings);

    /** Makes the change: to a copy of the schema for the preview, and then to the live database. */
    void apply(Database database);
}
