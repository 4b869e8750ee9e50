package io.modelstore.schema.internal;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import java.util.HashMap;
import java.util.Map;

/** What the file records of a table's plain values, for code that has no class for the table. */
public final class RecordedKinds {

    private RecordedKinds() {}

    /** The codec's kind for each such column, by its folded name. Empty if the table has no record. */
    public static Map<String, String> of(Session session, String table) {
        Map<String, String> kinds = new HashMap<>();
        for (StoredField field : TableRecords.fieldsOf(session, table).toList()) {
            if (!field.json() && !field.refers()) {
                kinds.put(SqlText.fold(field.name()), field.shape().path("kind").asString(""));
            }
        }
        return kinds;
    }
}
