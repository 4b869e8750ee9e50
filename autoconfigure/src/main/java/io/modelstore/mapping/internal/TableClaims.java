package io.modelstore.mapping.internal;

import io.modelstore.connection.internal.text.SqlText;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Remembers which class uses which table, so that two never share one by accident. */
final class TableClaims {

    private final Map<String, String> owners = new HashMap<>();
    private final Map<String, List<String>> layouts = new HashMap<>();

    /** Claims every table that a type leads to, or none. */
    synchronized void claim(EntityType root) {
        Map<String, String> wanted = new HashMap<>(owners);
        for (EntityType entity : root.reachable()) {
            // By name, since a class that a development tool reloads is still the same model.
            String owner = entity.type().getRawClass().getName();
            claim(wanted, entity.table(), owner);
            // Otherwise each would migrate the table back from the other's form.
            if (!layouts.getOrDefault(SqlText.fold(entity.table()), layout(entity))
                    .equals(layout(entity))) {
                throw new InvalidDataAccessApiUsageException("Table " + entity.table() + " is mapped in two ways, as "
                        + layouts.get(SqlText.fold(entity.table())) + " and as " + layout(entity)
                        + ". Use one TableMapping for it.");
            }
            for (Relation relation : entity.relations()) {
                // Both sides of a JPA relation may name one join table, and so may an entity.
                if (relation.hasLinkTable()) {
                    claim(wanted, relation.links(), owner + "." + relation.name());
                }
            }
        }
        owners.putAll(wanted);
        root.reachable().forEach(entity -> layouts.put(SqlText.fold(entity.table()), layout(entity)));
    }

    synchronized boolean isClaimed(String table) {
        return owners.containsKey(SqlText.fold(table));
    }

    private static List<String> layout(EntityType entity) {
        return Stream.concat(
                        entity.ownColumns().stream()
                                .map(column ->
                                        column.name() + " " + column.codec().kind()),
                        entity.relations().stream()
                                .filter(relation -> !relation.is(Relation.Trait.HIDDEN))
                                .map(relation -> relation.name() + " in "
                                        + SqlText.fold(relation.target().table())))
                .toList();
    }

    private static void claim(Map<String, String> claims, String table, String owner) {
        String other = claims.putIfAbsent(SqlText.fold(table), owner);
        if (other != null && !other.equals(owner)) {
            throw conflict(table, other, owner);
        }
    }

    static InvalidDataAccessApiUsageException conflict(String table, String first, String second) {
        return new InvalidDataAccessApiUsageException("Both " + first + " and " + second + " claim the table " + table
                + ". Give one of them another table with @Model(table = …), @ForeignTable or TableMapping.table(…).");
    }
}
