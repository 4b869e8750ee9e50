package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.store.internal.sql.JsonSql;
import io.modelstore.store.internal.sql.KeyLists;
import io.modelstore.store.internal.sql.LinkWriter;
import io.modelstore.store.internal.sql.RowReader;
import io.modelstore.store.internal.sql.RowWriter;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sql.TableCatalog;
import io.modelstore.store.internal.sql.TextSql;
import java.util.List;

/** PostgreSQL's SQL. Columns have native types there; see {@link NativeColumn}. */
public final class PostgresDialect implements SqlDialect {

    private final KeyLists keyLists = new ArrayKeyLists(List.of());
    private final TextSql text = new PostgresTextSql();
    private final JsonSql json = new PostgresJsonSql();

    @Override
    public KeyLists keyLists() {
        return keyLists;
    }

    @Override
    public TextSql text() {
        return text;
    }

    @Override
    public JsonSql json() {
        return json;
    }

    @Override
    public TableCatalog catalog() {
        return new PostgresTableCatalog();
    }

    @Override
    public RowReader rowReader(EntityType entity) {
        return new PostgresRowReader(entity);
    }

    @Override
    public RowReader legacyRowReader(EntityType entity) {
        return new PostgresRowReader(entity);
    }

    @Override
    public RowWriter rowWriter(EntityType entity, LegacyFormats formats) {
        return new PostgresRowWriter(entity, formats.isLegacy(entity.table()));
    }

    @Override
    public LinkWriter linkWriter(EntityType holder, Relation relation) {
        return new PostgresLinkWriter(holder, relation);
    }

    @Override
    public String rowIdColumn(EntityType entity) {
        return quote(entity.id().isInteger() ? entity.id().columnNames().get(0) : PostgresNames.ROW_ID);
    }

    @Override
    public String comparable(String expression, Codec codec) {
        return Scalars.DECIMAL_KINDS.contains(codec.kind()) ? "(" + expression + ")::numeric" : expression;
    }

    @Override
    public String equalsExactly(String column, Codec codec) {
        return column + " = ?";
    }
}
