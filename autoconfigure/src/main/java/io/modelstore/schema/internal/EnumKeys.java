package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.literal;
import static io.modelstore.connection.internal.text.SqlText.quote;
import static java.util.stream.Collectors.joining;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import io.modelstore.internal.value.Codec;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a renamed enum constant where it is a key: in an id, or as the key of a map in a link table. */
public final class EnumKeys {

    private EnumKeys() {}

    /** Each constant with its former names, or null if the codec is not that of an enum. */
    public static @Nullable Map<String, List<String>> constantsOf(Codec codec) {
        if (!codec.kind().equals("enum")) {
            return null;
        }
        Map<String, List<String>> constants = new TreeMap<>();
        codec.order().forEach(name -> constants.put(name, codec.aliases().getOrDefault(name, List.of())));
        return constants;
    }

    /** The new name of each stored key that is no constant any more. Stops at one that has none. */
    public static Map<String, String> renames(
            Session session, String table, String column, StoredField before, StoredField after) {
        Map<String, List<String>> constants = after.constants();
        Map<String, List<String>> recorded = before.constants();
        if (constants == null || (recorded != null && constants.keySet().containsAll(recorded.keySet()))) {
            return Map.of();
        }
        Map<String, String> renames = new TreeMap<>();
        Map<String, List<String>> recordedNames = Objects.requireNonNullElse(recorded, Map.of());
        for (String name : textsIn(session, table, column)) {
            if (constants.containsKey(name)) {
                continue;
            }
            // The class may also be the older one, from whose name the stored key was renamed.
            List<String> olderNames = recordedNames.getOrDefault(name, List.of());
            renames.put(
                    name,
                    constants.entrySet().stream()
                            .filter(constant ->
                                    constant.getValue().contains(name) || olderNames.contains(constant.getKey()))
                            .map(Map.Entry::getKey)
                            .findFirst()
                            .orElseThrow(() -> unknown(table, column, name)));
        }
        return renames;
    }

    /** The distinct keys that are text. Any other is the name of no constant. */
    private static List<String> textsIn(Session session, String table, String column) {
        List<String> texts = new ArrayList<>();
        session.forEachRow(
                "SELECT DISTINCT t." + quote(column) + " FROM " + quote(table) + " AS t", Session.NO_ARGUMENTS, row -> {
                    if (session.stored(row, 1) instanceof String text) {
                        texts.add(text);
                    }
                });
        return texts;
    }

    private static SchemaMismatchException unknown(String table, String column, String name) {
        return new SchemaMismatchException(
                "Table " + table + " holds the key " + name + " in column " + column
                        + ", and the enum has no such constant. @JsonEnumDefaultValue does not apply to a key, since it could make"
                        + " two keys one.",
                "Add the constant again; or give its successor @JsonAlias(\"" + name
                        + "\"); or add a Migration bean that deletes those rows.");
    }

    /** Stops if two rows that agree in the other columns would get one key. */
    public static void requireDistinct(
            Session session, String table, String column, List<String> others, Map<String, String> renames) {
        String groups = Stream.concat(others.stream().map(SqlText::quote), Stream.of(renamed(column, renames)))
                .collect(joining(", "));
        String merged = session.text("SELECT string_agg(" + quote(column) + ", ' and ') FROM " + quote(table)
                + " GROUP BY " + groups + " HAVING count(*) > 1 LIMIT 1");
        if (merged != null) {
            throw new SchemaMismatchException(
                    "Table " + table + " holds rows under the keys " + merged + ", which are now one constant.",
                    "Add a Migration bean that merges those rows, or deletes one of them.");
        }
    }

    public static void rename(Session session, String table, String column, Map<String, String> renames) {
        session.update("UPDATE " + quote(table) + " SET " + quote(column) + " = " + renamed(column, renames) + " WHERE "
                + quote(column) + " IN ("
                + renames.keySet().stream().map(SqlText::literal).collect(joining(", ")) + ")");
    }

    private static String renamed(String column, Map<String, String> renames) {
        return renames.entrySet().stream()
                .map(rename -> " WHEN " + literal(rename.getKey()) + " THEN " + literal(rename.getValue()))
                .collect(joining("", "CASE " + quote(column), " ELSE " + quote(column) + " END"));
    }

    public static void planMapKeys(Session session, TablePlan plan, StoredField before, ModelField field) {
        if (!before.hasLinks() || !field.stored().hasLinks()) {
            return;
        }
        Map<String, String> renames =
                renames(session, before.links(plan.entity.table()), "key", before, field.stored());
        if (renames.isEmpty()) {
            return;
        }
        String links = field.stored().links(plan.entity.table());
        plan.moves.add(() -> {
            requireDistinct(session, links, "key", LinkColumns.ofHolder(plan.entity), renames);
            rename(session, links, "key", renames);
        });
        plan.overwrites = true;
        plan.blockingStep("rename the keys " + renames.keySet() + " of " + field.name());
    }
}
