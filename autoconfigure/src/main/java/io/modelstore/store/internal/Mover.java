package io.modelstore.store.internal;

import static java.util.Objects.requireNonNull;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.Dialect;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.ModelMover;
import java.util.function.UnaryOperator;

/** Saves the models that a schema change takes out of JSON. */
public final class Mover implements ModelMover {

    private final Models models;
    private final Ids ids = new Ids();

    public Mover(Models models) {
        this.models = models;
    }

    @Override
    public UnaryOperator<Object> into(Session session, EntityType table) {
        GraphSaver saver = new GraphSaver(
                session,
                new Graph(table, Dialect.NATIVE),
                GraphSaver.Source.MIGRATION,
                ids,
                models.maxDepth(),
                model -> {});
        return model -> table.id().toKey(requireNonNull(table.idOf(saver.add(model, true))));
    }
}
