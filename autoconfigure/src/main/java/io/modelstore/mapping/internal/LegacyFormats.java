package io.modelstore.mapping.internal;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.LossWarnings;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.OptionalCodec;
import io.modelstore.mapping.internal.id.WrapperCodec;
import io.modelstore.mapping.internal.legacy.ColumnForm;
import io.modelstore.mapping.internal.legacy.LegacyTable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The ways of the tables that ModelStore did not create.
 *
 * @param tables by folded name
 * @param warnings hears of what their columns cannot hold
 */
public record LegacyFormats(Map<String, LegacyTable> tables, LossWarnings warnings) {

    /** Every table is our own. */
    public static final LegacyFormats NATIVE = new LegacyFormats(Map.of(), new LossWarnings(/* strict= */ true));

    public boolean isLegacy(String table) {
        return find(table) != null;
    }

    /** Null for a table of our own. */
    public @Nullable LegacyTable find(String table) {
        return tables.get(SqlText.fold(table));
    }

    /** The codec, changed to suit its column where that is needed. */
    Codec adapt(String table, String column, Codec codec) {
        LegacyTable legacy = find(table);
        ColumnForm form = legacy == null ? null : legacy.columns().get(SqlText.fold(column));
        if (form == null) {
            return codec;
        }
        Codec adapted = WrapperCodec.adapt(codec, plain -> form.adapt(plain, table + "." + column, warnings));
        if (codec instanceof OptionalCodec) {
            return new OptionalCodec(codec.type(), adapted);
        }
        return adapted;
    }

    /** A part of an id keeps our form, unless the column's has nothing in common with that. */
    Column adaptKey(String table, Column column) {
        Codec adapted = adapt(table, column.name(), column.codec());
        return adapted.hasLegacyForm() ? new Column(column.name(), adapted, column.property()) : column;
    }
}
