package io.modelstore.console.internal.alter;

import io.modelstore.database.Database;
import java.util.function.Consumer;

/** A change that is one call of the toolkit. */
record SimpleChange(String description, Consumer<Findings> inspection, Consumer<Database> work) implements Change {

    @Override
    public void inspect(Findings findings) {
        inspection.accept(findings);
    }

    @Override
    public void apply(Database database) {
        work.accept(database);
    }
}
