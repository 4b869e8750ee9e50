package io.modelstore.schema.internal;

import io.modelstore.SchemaMismatchException;
import io.modelstore.SchemaMode;
import io.modelstore.connection.internal.FileFormat;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.json.JsonMapper;

/** Makes sure, once a connection, that a model's tables are there and fit it. */
public final class Schemas {

    private final SchemaMode mode;

    public Schemas(SchemaMode mode) {
        this.mode = mode;
    }

    /** Whether the model's table exists. Throws if it does and differs from the model. */
    public boolean isReadable(Session session, EntityType root) {
        if (session.schemaMemo().containsKey(root)) {
            return true;
        }
        if (!session.hasTable(root.table())) {
            return false;
        }
        root.reachable().forEach(entity -> requireFit(session, entity));
        session.schemaMemo().put(root, true);
        return true;
    }

    /** Creates what is missing, inside the caller's write transaction. */
    public void makeWritable(Session session, EntityType root) {
        if (session.schemaMemo().containsKey(root)) {
            return;
        }
        for (EntityType entity : root.reachable()) {
            if (session.hasTable(entity.table()) || mode == SchemaMode.VALIDATE) {
                requireFit(session, entity);
            } else {
                session.schemaChanged();
                FileFormat.stamp(session);
                TableDdl.createAll(entity).forEach(session::execute);
                session.execute("CREATE TABLE IF NOT EXISTS _modelstore_tables"
                        + " (name TEXT NOT NULL PRIMARY KEY COLLATE NOCASE, shape TEXT NOT NULL)");
                session.update(
                        "INSERT OR REPLACE INTO _modelstore_tables VALUES (?, ?)", entity.table(), shape(entity));
            }
        }
        session.schemaMemo().put(root, true);
    }

    private static void requireFit(Session session, EntityType entity) {
        String stored = session.hasTable("_modelstore_tables")
                ? session.text("SELECT shape FROM _modelstore_tables WHERE name = ?", entity.table())
                : null;
        if (!shape(entity).equals(stored)) {
            throw new SchemaMismatchException(
                    entity + " needs the columns " + shape(entity) + ", but the file has "
                            + (stored == null ? "no such model table" : stored) + ".",
                    "Change the class back, or give it another table with @Model(table = …).");
        }
    }

    private static String shape(EntityType entity) {
        Map<String, String> kinds = new TreeMap<>();
        entity.columns()
                .forEach(column -> kinds.put(column.name(), column.codec().kind()));
        return JsonMapper.shared().writeValueAsString(kinds);
    }
}
