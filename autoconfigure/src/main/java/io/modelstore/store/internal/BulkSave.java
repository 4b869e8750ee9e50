package io.modelstore.store.internal;

import io.modelstore.store.internal.check.SaveCall;
import io.modelstore.store.internal.write.GraphSaver;
import io.modelstore.store.internal.write.GraphSaver.Source;
import io.modelstore.store.internal.write.SaveScope;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Saves models, each to the table chosen for it, in one transaction. */
public final class BulkSave {

    /** So many models of a list are announced to their saver at a time. */
    private static final int LOOK_AHEAD = 1000;

    private BulkSave() {}

    public static <M> List<M> run(Iterable<M> models, Function<M, DefaultModelTable<?>> tableOf, SaveCall call) {
        if (models == null) {
            throw new InvalidDataAccessApiUsageException("The models are null. Pass a collection, which may be empty.");
        }
        Iterator<M> remaining = models.iterator();
        if (!remaining.hasNext()) {
            return new ArrayList<>();
        }
        M first = DefaultModelTable.requireModel(remaining.next());
        if (!(models instanceof Collection<M> all)) {
            return tableOf.apply(first).saves.saving(scope -> save(scope, first, remaining, tableOf, call, models));
        }
        return tableOf.apply(first).saves.savingRepeatably(scope -> {
            Iterator<M> fromTheStart = all.iterator();
            return save(scope, fromTheStart.next(), fromTheStart, tableOf, call, models);
        });
    }

    /** Empty if the models cannot be looked at before their turn. */
    private static <M> List<M> listOf(Iterable<M> models) {
        if (models instanceof List<M> list) {
            return list;
        }
        if (models instanceof Collection<M> all) {
            return new ArrayList<>(all);
        }
        return List.of();
    }

    @SuppressWarnings("unchecked")
    private static <M> List<M> save(
            SaveScope scope,
            M first,
            Iterator<M> remaining,
            Function<M, DefaultModelTable<?>> tableOf,
            SaveCall call,
            Iterable<M> all) {
        Source source = all instanceof Collection<M> ? Source.COLLECTION : Source.ITERATOR;
        List<M> saved = new ArrayList<>();
        List<M> list = listOf(all);
        // One saver for each run of models that share a table.
        for (M model = first; model != null; ) {
            DefaultModelTable<?> table = tableOf.apply(model);
            GraphSaver saver = table.saves.saver(scope, source);
            int start = saved.size();
            while (model != null && tableOf.apply(model) == table) {
                if (!list.isEmpty() && (saved.size() - start) % LOOK_AHEAD == 0) {
                    saver.expect(list.subList(saved.size(), Math.min(list.size(), saved.size() + LOOK_AHEAD)));
                }
                saved.add((M) saver.add(model, call));
                model = remaining.hasNext() ? DefaultModelTable.requireModel(remaining.next()) : null;
            }
            saver.flush();
            table.saves.announceSaved(scope.session, saved.subList(start, saved.size()));
        }
        return saved;
    }
}
