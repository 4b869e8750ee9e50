package io.modelstore.schema.internal;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.schema.internal.convert.ValueShape;
import java.util.HashMap;
import java.util.Map;

/** What the file records of a table's plain values, for code that has no class for the table. */
public final class RecordedKinds {

    private RecordedKinds() {}

    /** The codec's kind, or {@code object} for JSON objects, by the column's folded name. Empty if the table has no record. */
    public static Map<String, String> of(Session session, String table) {
        Map<String, String> kinds = new HashMap<>();
        for (StoredField field : TableRecords.fieldsOf(session, table).toList()) {
            String kind = field.shape().path("kind").asString("");
            if (!field.refers() && (!field.json() || kind.equals(ValueShape.OBJECT))) {
                kinds.put(SqlText.fold(field.name()), kind);
            }
        }
        return kinds;
    }
}
