package io.modelstore.store.internal.write;

import static java.util.Objects.requireNonNull;

import io.modelstore.SharedSaves;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.ModelMover;
import io.modelstore.store.internal.check.SaveCall;
import io.modelstore.store.internal.lifecycle.Lifecycles;
import io.modelstore.store.internal.memory.KnownModels;
import io.modelstore.store.internal.sql.Engine;
import io.modelstore.store.internal.sql.TableGraph;
import java.util.function.UnaryOperator;
import org.springframework.beans.factory.support.StaticListableBeanFactory;

/** Saves the models that a schema change takes out of JSON. */
public final class Mover implements ModelMover {

    private final Engine engine;
    private final Models models;
    private final SaveRules rules;

    public Mover(Engine engine, Models models) {
        this.engine = engine;
        this.models = models;
        this.rules = new SaveRules(models, model -> {}, SharedSaves.ALWAYS);
    }

    @Override
    public UnaryOperator<Object> into(Session session, EntityType table) {
        Lifecycles withoutBeans = new Lifecycles(models, new StaticListableBeanFactory());
        TableGraph graph =
                new TableGraph(engine, models, table, LegacyFormats.NATIVE, new KnownModels.ByTable(), withoutBeans);
        GraphSaver saver = new GraphSaver(new SaveScope(session, rules), graph, GraphSaver.Source.MIGRATION);
        return model -> table.id().toKey(requireNonNull(table.idOf(saver.add(model, SaveCall.INSERT))));
    }
}
