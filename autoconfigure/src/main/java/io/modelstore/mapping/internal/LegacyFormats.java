package io.modelstore.mapping.internal;

import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.Codec;
import io.modelstore.internal.value.OptionalCodec;
import java.util.Map;

/**
 * The ways of the tables that ModelStore did not create.
 *
 * @param tables by folded name, each with its columns by folded name
 */
public record LegacyFormats(Map<String, Map<String, LegacyFormats.LegacyColumn>> tables) {

    /** Every table is our own. */
    public static final LegacyFormats NATIVE = new LegacyFormats(Map.of());

    /**
     * How such a table keeps a column.
     *
     * @param numeric whether SQLite turns text that looks like a number into one
     * @param textual whether SQLite turns numbers into text
     * @param scale the declared number of decimals, or -1
     * @param timeSeparator what stands between date and time
     */
    public record LegacyColumn(boolean numeric, boolean textual, int scale, char timeSeparator) {}

    public boolean isLegacy(String table) {
        return tables.containsKey(SqlText.fold(table));
    }

    /** The codec, changed to suit its column where that is needed. */
    Codec adapt(String table, String column, Codec codec) {
        LegacyColumn form = tables.getOrDefault(SqlText.fold(table), Map.of()).get(SqlText.fold(column));
        if (form == null) {
            return codec;
        }
        Codec adapted = LegacyCodec.of(codec.unwrapped(), form);
        if (codec instanceof OptionalCodec) {
            return new OptionalCodec(codec.type(), adapted);
        }
        return adapted;
    }
}
