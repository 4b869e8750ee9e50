package io.modelstore.schema.internal.update;

import static java.util.stream.Collectors.joining;

import io.modelstore.Model;
import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.schema.internal.ModelField;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

/**
 * Warns when a class that has no table looks like a renamed one: a table with much the same properties holds rows, and
 * the class that it is named after is gone.
 */
final class RenamedClasses {

    /** Marks, in a connection's schema cache, a model of which there is nothing more to say. */
    private record Checked(EntityType entity) {}

    private final Models models;

    RenamedClasses(Models models) {
        this.models = models;
    }

    void report(Session session, EntityType entity) {
        Checked key = new Checked(entity);
        if (session.schemaCache().containsKey(key)) {
            return;
        }
        if (isNamedByItsClass(entity)) {
            TableRecords.loadAll(session).forEach((table, fields) -> {
                if (isAlike(fields, entity)
                        && isAbandoned(session, table, fields, entity.type().getRawClass())) {
                    warn(entity, table);
                }
            });
        }
        session.schemaCache().put(key, true);
    }

    private boolean isNamedByItsClass(EntityType entity) {
        Model model = TableRenames.settingsOf(models, entity);
        return entity.mapping().tableName().isEmpty()
                && (model == null || model.table().isEmpty());
    }

    /** The class has three quarters of the table's properties, and those are at least half of its own. */
    private boolean isAlike(List<StoredField> recorded, EntityType entity) {
        List<ModelField> fields = ModelField.of(models, entity);
        List<StoredField> active =
                recorded.stream().filter(field -> !field.retired()).toList();
        List<StoredField> shared = active.stream()
                .filter(old -> fields.stream()
                        .anyMatch(field -> field.name().equalsIgnoreCase(old.name()) || field.hasAlias(old.name())))
                .toList();
        return shared.stream().anyMatch(field -> !field.isStructural())
                && 4 * shared.size() >= 3 * active.size()
                && 2 * shared.size() >= fields.size();
    }

    private boolean isAbandoned(Session session, String table, List<StoredField> fields, Class<?> successor) {
        boolean namedByClass = Character.isUpperCase(table.charAt(0))
                && table.chars().allMatch(Character::isJavaIdentifierPart)
                && fields.stream().allMatch(field -> field.namedTable() == null);
        return namedByClass
                && !models.isClaimed(table)
                && session.hasTable(table)
                && Rows.exist(session, table)
                && !isDeclaredBeside(table, successor)
                && !isInApplication(table, successor);
    }

    private static boolean isDeclaredBeside(String simpleName, Class<?> type) {
        return Arrays.stream(type.getNestHost().getNestMembers())
                .anyMatch(other -> other.getSimpleName().equals(simpleName)
                        && Objects.equals(other.getEnclosingClass(), type.getEnclosingClass()));
    }

    /**
     * Whether the application, which is taken to be the first two parts of the package, has a top-level class of this
     * name. The store may not have met that class yet.
     */
    private static boolean isInApplication(String simpleName, Class<?> type) {
        String root =
                Arrays.stream(type.getPackageName().split("\\.", -1)).limit(2).collect(joining("/"));
        String pattern = "classpath*:" + (root.isEmpty() ? "" : root + "/**/") + simpleName + ".class";
        try {
            return new PathMatchingResourcePatternResolver(type.getClassLoader()).getResources(pattern).length > 0;
        } catch (IOException e) {
            // A needless warning does less harm than a missing one.
            return false;
        }
    }

    private void warn(EntityType entity, String table) {
        String finding = entity.name() + " has no table yet, while table " + table
                + " holds rows with much the same properties, and no class of that name was found.";
        String remedy = "If " + table + " was renamed, add @Model(formerly = \"" + table
                + "\") to rename its table, or @Model(table = \"" + table + "\") to keep it. If " + entity.name()
                + " is new, say so with @Model(table = \"" + entity.table() + "\").";
        models.warnings()
                .report(
                        "renamed class " + table + " to " + entity.table(),
                        finding + " " + remedy,
                        refusal -> new SchemaMismatchException(
                                finding + " Refused, because modelstore.strict is on.", remedy));
    }
}
