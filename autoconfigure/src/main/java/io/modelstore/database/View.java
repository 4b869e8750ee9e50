package io.modelstore.database;

import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.Objects.requireNonNull;

import io.modelstore.database.internal.catalog.Catalog;
import io.modelstore.database.internal.ddl.Tables;
import java.util.List;
import java.util.function.Function;

/** A view, which need not exist yet. */
public final class View {

    private final Database database;
    private final String name;

    View(Database database, String name) {
        this.database = database;
        this.name = name;
    }

    /** Its name. */
    public String name() {
        return name;
    }

    /** Whether it exists. */
    public boolean exists() {
        return database.connections.read(session -> new Catalog(session).sql("view", name) != null);
    }

    /** Creates it from a SELECT. */
    public View create(String select) {
        return create(select, IfExists.FAIL);
    }

    /** Creates it from a SELECT. */
    public View create(String select, IfExists ifExists) {
        database.change(session -> new Tables(session).createView(name, select, ApiTypes.toInternal(ifExists)));
        return this;
    }

    /** A query for its rows. */
    public RowQuery rows() {
        return new RowQuery(database, name);
    }

    /** Its columns. */
    public List<ColumnInfo> columns() {
        return ApiTypes.map(inspect(catalog -> catalog.columns(name)), ApiTypes::toApi);
    }

    /** Its CREATE statement. */
    public String schema() {
        return inspect(catalog -> requireNonNull(catalog.sql("view", name)));
    }

    /** Drops it. */
    public void drop() {
        database.execute("DROP VIEW " + quote(inspect(catalog -> name)));
    }

    private <R> R inspect(Function<Catalog, R> question) {
        return database.connections.read(session -> {
            Catalog catalog = new Catalog(session);
            catalog.require("view", name);
            return question.apply(catalog);
        });
    }

    @Override
    public String toString() {
        return "View " + name;
    }
}
