package io.modelstore.mapping.internal;

import io.modelstore.connection.internal.SqlText;
import java.util.HashMap;
import java.util.Map;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Remembers which class uses which table, so that two never share one by accident. */
final class TableClaims {

    private final Map<String, String> owners = new HashMap<>();

    /** Claims every table that a type leads to, or none. */
    synchronized void claim(EntityType root) {
        Map<String, String> wanted = new HashMap<>(owners);
        for (EntityType entity : root.reachable()) {
            // By name, since a class that a development tool reloads is still the same model.
            String owner = entity.type().getRawClass().getName();
            claim(wanted, entity.table(), owner);
            for (Relation relation : entity.relations()) {
                if (relation.isMany()) {
                    claim(wanted, relation.links(), owner + "." + relation.name());
                }
            }
        }
        owners.putAll(wanted);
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
