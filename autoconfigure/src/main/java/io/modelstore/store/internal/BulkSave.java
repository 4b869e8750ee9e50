package io.modelstore.store.internal;

import io.modelstore.store.internal.check.SaveCall;
import io.modelstore.store.internal.write.GraphSaver;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Saves models, each to the table chosen for it, in one transaction. */
public final class BulkSave {

    private BulkSave() {}

    @SuppressWarnings("unchecked")
    public static <M> List<M> run(Iterable<M> models, Function<M, DefaultModelTable<?>> tableOf, SaveCall call) {
        if (models == null) {
            throw new InvalidDataAccessApiUsageException("The models are null. Pass a collection, which may be empty.");
        }
        GraphSaver.Source source =
                models instanceof Collection<?> ? GraphSaver.Source.COLLECTION : GraphSaver.Source.ITERATOR;
        Iterator<M> remaining = models.iterator();
        List<M> saved = new ArrayList<>();
        if (!remaining.hasNext()) {
            return saved;
        }
        M first = DefaultModelTable.requireModel(remaining.next());
        return tableOf.apply(first).saving(scope -> {
            // One saver for each run of models that share a table.
            for (M model = first; model != null; ) {
                DefaultModelTable<?> table = tableOf.apply(model);
                GraphSaver saver = table.saver(scope, source);
                int start = saved.size();
                while (model != null && tableOf.apply(model) == table) {
                    saved.add((M) saver.add(model, call));
                    model = remaining.hasNext() ? DefaultModelTable.requireModel(remaining.next()) : null;
                }
                saver.flush();
                table.announceSaved(scope.session, saved.subList(start, saved.size()));
            }
            return saved;
        });
    }
}
