package io.modelstore.store.internal;

import io.modelstore.connection.internal.Connections;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.Schemas;

/** What all tables of one store share. */
public final class StoreContext {

    final Connections connections;
    final Models models;
    final Schemas schemas;
    final Ids ids = new Ids();

    public StoreContext(Connections connections, Models models, Schemas schemas) {
        this.connections = connections;
        this.models = models;
        this.schemas = schemas;
    }
}
