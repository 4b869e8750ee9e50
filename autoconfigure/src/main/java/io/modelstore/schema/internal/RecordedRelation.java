package io.modelstore.schema.internal;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.mapping.internal.Pairs;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A relation as the file records it, which is known even if its class has not been used yet.
 *
 * @param holder the holder's table
 * @param name the property's stored name
 * @param target the table it refers to
 * @param pairs where it is kept
 * @param holderId the holder's key columns
 * @param versionColumn the holder's version, if it has one
 * @param owned whether the targets are deleted with their holder
 * @param loaded whether the targets are part of the model
 */
public record RecordedRelation(
        String holder,
        String name,
        String target,
        Pairs pairs,
        List<String> holderId,
        @Nullable String versionColumn,
        boolean owned,
        boolean loaded) {

    private record ByTarget(Map<String, List<RecordedRelation>> relations) {}

    /** The relations that refer to a table, given by its folded name. */
    public static List<RecordedRelation> to(Session session, String table) {
        ByTarget known = (ByTarget) session.schemaCache().computeIfAbsent(ByTarget.class, key -> readAll(session));
        return known.relations.getOrDefault(table, List.of());
    }

    private static ByTarget readAll(Session session) {
        Map<String, List<StoredField>> tables = new HashMap<>();
        StoredField.loadAll(session).forEach((table, fields) -> tables.put(SqlText.fold(table), fields));
        Map<String, List<RecordedRelation>> byTarget = new HashMap<>();
        tables.forEach((table, fields) -> {
            for (StoredField field : fields) {
                if (field.refers() && !field.retired()) {
                    byTarget.computeIfAbsent(SqlText.fold(field.target()), first -> new ArrayList<>())
                            .add(of(
                                    session,
                                    table,
                                    fields,
                                    field,
                                    tables.getOrDefault(SqlText.fold(field.target()), List.of())));
                }
            }
        });
        return new ByTarget(byTarget);
    }

    private static RecordedRelation of(
            Session session, String table, List<StoredField> fields, StoredField field, List<StoredField> target) {
        List<String> id = StoredField.idNames(fields);
        List<String> targetId = StoredField.idNames(target);
        String version = fields.stream()
                .filter(other -> other.version() != null && !other.retired())
                .map(StoredField::name)
                .findFirst()
                .orElse(null);
        String links = field.links(table);
        Pairs pairs = field.hasLinks()
                ? new Pairs(
                        links,
                        linkColumns(session, links, "holder", id),
                        linkColumns(session, links, "target", targetId))
                : new Pairs(table, id, StoredValues.inOrder(field.columns(), field.name(), targetId));
        return new RecordedRelation(
                table, field.name(), field.target(), pairs, id, version, field.owned() != null, field.loaded());
    }

    private static List<String> linkColumns(Session session, String links, String end, List<String> id) {
        return StoredValues.inOrder(StoredValues.linkColumns(session, links, end), end, id);
    }
}
