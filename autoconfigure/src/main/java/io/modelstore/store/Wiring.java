package io.modelstore.store;

import io.modelstore.internal.LossWarnings;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.id.IdForm;
import io.modelstore.mapping.internal.jpa.Jpa;
import io.modelstore.schema.internal.SchemaEditor;
import io.modelstore.schema.internal.update.Schemas;
import io.modelstore.store.internal.ModelTables;
import io.modelstore.store.internal.StoreContext;
import io.modelstore.store.internal.cost.SlowQueries;
import io.modelstore.store.internal.lifecycle.Lifecycles;
import io.modelstore.store.internal.sql.Engine;
import io.modelstore.store.internal.write.Mover;
import io.modelstore.store.internal.write.SaveRules;

/** Puts together the parts that every store has, on those of its engine. */
final class Wiring {

    private Wiring() {}

    static ModelTables tables(StoreSettings settings, IdForm ids, Engine engine, SchemaEditor editor) {
        Models models = new Models(
                settings.customizers,
                settings.converters,
                settings.maxDepth,
                new Jpa(settings.jpaAnnotations, settings.attributeConverters),
                ids,
                new LossWarnings(settings.strict));
        return new ModelTables(new StoreContext(
                engine,
                models,
                new Schemas(engine.transactions(), editor, models, settings.schema, new Mover(engine, models)),
                new Lifecycles(models, settings.beans),
                new SaveRules(models, settings.validator, settings.sharedSaves),
                new SlowQueries(settings.slowQuery),
                settings.listener));
    }
}
