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
 * @param holder the holder's table, as it is spelled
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
        Map<String, List<StoredField>> asSpelled = TableRecords.loadAll(session);
        asSpelled.forEach((table, fields) -> tables.put(SqlText.fold(table), fields));
        Map<String, List<RecordedRelation>> byTarget = new HashMap<>();
        asSpelled.forEach((table, fields) -> {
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
        Pairs pairs = pairsOf(session, table, field, id, targetId);
        return new RecordedRelation(
                table, field.name(), field.target(), pairs, id, version, field.owned() != null, field.loaded());
    }

    private static Pairs pairsOf(
            Session session, String table, StoredField field, List<String> id, List<String> targetId) {
        if (!field.hasLinks()) {
            return new Pairs(table, id, LinkColumns.inOrder(field.columns(), field.name(), targetId));
        }
        String links = field.links(table);
        LinkColumns ends = LinkColumns.read(session, links).inOrderOf(id, targetId);
        return new Pairs(links, ends.holder(), ends.target());
    }
}
