package io.modelstore.store.internal.postgres;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.connection.internal.postgres.PostgresNames;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.Scalars;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.LegacyFormats;
import io.modelstore.mapping.internal.Relation;
import io.modelstore.schema.internal.postgres.NativeColumn;
import io.modelstore.store.internal.sql.Comparisons;
import io.modelstore.store.internal.sql.JsonSql;
import io.modelstore.store.internal.sql.KeyLists;
import io.modelstore.store.internal.sql.LinkWriter;
import io.modelstore.store.internal.sql.RowReader;
import io.modelstore.store.internal.sql.RowWriter;
import io.modelstore.store.internal.sql.SqlDialect;
import io.modelstore.store.internal.sql.TableCatalog;
import io.modelstore.store.internal.sql.TextSql;
import io.modelstore.store.internal.sql.TypedValue;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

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
        return new PostgresRowReader(entity, /* legacy= */ false);
    }

    @Override
    public RowReader legacyRowReader(EntityType entity) {
        return new PostgresRowReader(entity, /* legacy= */ true);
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
        if (Scalars.DECIMAL_KINDS.contains(codec.kind())) {
            return "(" + expression + ")::numeric";
        }
        if (Scalars.ZONED_KINDS.contains(codec.kind())) {
            // The text starts with the instant.
            return "split_part((" + expression + ")::text COLLATE \"C\", '[', 1)";
        }
        return expression;
    }

    @Override
    public String asText(String expression, Codec codec) {
        return codec.kind().equals(Comparisons.UNTYPED) ? PostgresJsonSql.textOfUntyped(expression) : expression;
    }

    @Override
    public @Nullable Object comparableArgument(@Nullable Object stored, Codec codec) {
        if (stored != null && codec.kind().equals(Comparisons.UNTYPED)) {
            return JsonMapper.shared().writeValueAsString(stored);
        }
        if (stored instanceof String text && Scalars.ZONED_KINDS.contains(codec.kind()) && text.contains("[")) {
            return text.substring(0, text.indexOf('['));
        }
        return stored;
    }

    @Override
    public @Nullable TypedValue typedValue(EntityType entity, int column, String sql) {
        return NativeValue.of(entity, column, sql);
    }

    @Override
    public String nullColumns(EntityType entity) {
        StringJoiner nulls = new StringJoiner(", ");
        nulls.add("NULL::bigint AS " + quote(PostgresNames.ROW_ID));
        for (NativeColumn column : NativeColumn.allOf(entity)) {
            for (int i = 0; i < column.width(); i++) {
                nulls.add("NULL::" + column.types().get(i) + " AS "
                        + quote(column.names().get(i)));
            }
        }
        return nulls.toString();
    }

    /** The server would hash the targets and sort the result, or search the index once for each link. */
    @Override
    public boolean joinsManyLinks() {
        return false;
    }

    /** An updated row moves. */
    @Override
    public boolean keepsRowsInOrder() {
        return false;
    }

    @Override
    public String equalsExactly(String column, Codec codec) {
        return column + " = ?";
    }
}
