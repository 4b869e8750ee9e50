package io.modelstore.store.internal;

import io.modelstore.ModelSavedEvent;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.schema.internal.FullTextIndex;
import io.modelstore.schema.internal.update.Schemas;
import io.modelstore.store.internal.check.SaveCall;
import io.modelstore.store.internal.sql.TableGraph;
import io.modelstore.store.internal.write.GraphSaver;
import io.modelstore.store.internal.write.SaveScope;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.EmptyResultDataAccessException;

/** Runs a table's save calls in a transaction, and announces each model that is saved. */
final class TableSaves {

    private final StoreContext context;
    private final DefaultModelTable<?> table;
    private final TableGraph own;
    private final EntityType entity;
    private final Map<String, FullTextIndex> indexesOfSaves;

    TableSaves(StoreContext context, DefaultModelTable<?> table, TableGraph own) {
        this.context = context;
        this.table = table;
        this.own = own;
        this.entity = own.root.entity;
        this.indexesOfSaves = context.schemas.searchIndexesReachableFrom(entity);
    }

    long each(Iterator<?> models) {
        return saving(scope -> {
            GraphSaver saver = saver(scope, GraphSaver.Source.STREAM);
            long count = 0;
            for (; models.hasNext(); count++) {
                saver.add(DefaultModelTable.requireModel(models.next()), SaveCall.SAVE);
            }
            saver.flush();
            return count;
        });
    }

    <S> S save(S model, SaveCall call) {
        return saveOne(model, call, session -> {});
    }

    <S> S insert(S model) {
        return saveOne(model, SaveCall.INSERT, session -> {
            Object key = table.keys.ofModel(model);
            if (key != null && lockAndFind(session, key)) {
                throw new DuplicateKeyException("Cannot insert " + entity + " " + key
                        + ": the table has this id. Use save or update to overwrite it.");
            }
        });
    }

    <S> S update(S model) {
        return saveOne(model, SaveCall.UPDATE, session -> {
            Object key = table.keys.ofModel(model);
            if (key == null || !lockAndFind(session, key)) {
                throw new EmptyResultDataAccessException(
                        "Cannot update " + entity + " " + key
                                + ": the table lacks this id. Use save or insert to add it.",
                        1);
            }
        });
    }

    @SuppressWarnings("unchecked")
    private <S> S saveOne(S model, SaveCall call, Consumer<Session> precondition) {
        DefaultModelTable.requireModel(model);
        Function<Session, S> save = inScope(scope -> {
            GraphSaver saver = saver(scope, GraphSaver.Source.COLLECTION);
            precondition.accept(scope.session);
            Object saved = saver.add(model, call);
            saver.flush();
            announceSaved(scope.session, List.of(saved));
            return (S) saved;
        });
        return context.timed("save", entity.table(), () -> {
            if (own.hasShortSaves()) {
                return context.transactions.writeShort(session -> Schemas.isReady(session, entity), save);
            }
            return context.transactions.writeRepeatable(save);
        });
    }

    <R> R saving(Function<SaveScope, R> work) {
        return context.timed("save", entity.table(), () -> context.transactions.writeChecked(inScope(work)));
    }

    /** Like {@link #saving}, for work that can start over. */
    <R> R savingRepeatably(Function<SaveScope, R> work) {
        return context.timed("save", entity.table(), () -> context.transactions.writeRepeatable(inScope(work)));
    }

    private <R> Function<Session, R> inScope(Function<SaveScope, R> work) {
        return session -> {
            SaveScope scope = new SaveScope(session, context.saveRules);
            R result = work.apply(scope);
            scope.finish();
            indexesOfSaves.forEach((name, index) -> {
                if (scope.hasWrittenText(name)) {
                    index.catchUp(session);
                }
            });
            return result;
        };
    }

    void announceSaved(Session session, List<?> models) {
        context.publish(session, models, model -> new ModelSavedEvent<>(model, entity.table()));
    }

    GraphSaver saver(SaveScope scope, GraphSaver.Source source) {
        LegacyFormats formats = context.schemas.forWriting(scope.session, entity);
        if (!formats.tables().isEmpty()) {
            // Another program's table may have deferred keys on columns that are plain values to the model.
            scope.session.transaction().markUnchecked();
        }
        return new GraphSaver(scope, table.graph(formats), source);
    }

    /** Whether the row exists. The answer holds until the transaction ends. */
    private boolean lockAndFind(Session session, Object key) {
        return table.lockAndFind(session, table.graph(context.schemas.forWriting(session, entity)), key);
    }
}
