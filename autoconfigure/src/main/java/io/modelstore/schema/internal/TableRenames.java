package io.modelstore.schema.internal;

import static io.modelstore.connection.internal.text.SqlText.quote;

import io.modelstore.Model;
import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.search.SearchTables;
import io.modelstore.database.Database;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Carries out {@code @Model(formerly)}. */
final class TableRenames {

    private final Session session;
    private final Database database;
    private final Models models;

    TableRenames(Session session, Database database, Models models) {
        this.session = session;
        this.database = database;
        this.models = models;
    }

    /** The annotation of the class itself, which is not inherited. */
    static @Nullable Model settingsOf(Models models, EntityType entity) {
        return models.shapes()
                .json()
                .writing(context -> context.introspectDirectClassAnnotations(entity.type()))
                .getAnnotation(Model.class);
    }

    /** The table that the file has under one of the model's former names, or null. One that holds rows comes first. */
    static @Nullable String formerTable(Session session, Models models, EntityType entity) {
        Model model = settingsOf(models, entity);
        if (model == null
                || !entity.table().equalsIgnoreCase(model.table().isEmpty() ? entity.name() : model.table())) {
            return null;
        }
        List<String> tables = Arrays.stream(model.formerly())
                .filter(name -> !name.equalsIgnoreCase(entity.table()) && session.hasTable(name))
                .toList();
        List<String> filled =
                tables.stream().filter(name -> hasRows(session, name)).toList();
        if (filled.size() > 1) {
            throw bothHoldRows(entity, filled.get(0), filled.get(1));
        }
        return Stream.concat(filled.stream(), tables.stream()).findFirst().orElse(null);
    }

    static boolean hasRows(Session session, String table) {
        return session.number("SELECT 1 FROM " + quote(table) + " LIMIT 1") == 1;
    }

    List<Preparation> due(EntityType root) {
        List<Preparation> due = new ArrayList<>();
        for (EntityType entity : root.reachable()) {
            String former = formerTable(session, models, entity);
            if (former == null || (session.hasTable(entity.table()) && !hasRows(session, former))) {
                continue;
            }
            if (models.isClaimed(former)) {
                throw new SchemaMismatchException(
                        entity + " was formerly " + former + ", but another class uses that table.",
                        "Remove the name from @Model(formerly), or give the other class another table.");
            }
            if (session.hasTable(entity.table()) && hasRows(session, entity.table())) {
                throw bothHoldRows(entity, former, entity.table());
            }
            due.add(new Preparation(
                    former + ": rename the table to " + entity.table(), false, () -> rename(former, entity.table())));
        }
        return due;
    }

    private static SchemaMismatchException bothHoldRows(EntityType entity, String one, String other) {
        return new SchemaMismatchException(
                entity + " was formerly " + one + ", but both that table and " + other + " hold rows.",
                "Add a Migration bean that moves the rows into one of them, or remove the name from @Model(formerly).");
    }

    private void rename(String former, String table) {
        if (session.hasTable(table)) {
            // A start without the annotation has left an empty table.
            linksOf(table).forEach(field -> database.table(field.links(table)).drop());
            SearchTables.dropAll(session, table);
            database.table(table).drop();
        }
        Map<String, String> newNames = new LinkedHashMap<>(Map.of(former, table));
        linksOf(former).forEach(field -> newNames.put(field.links(former), field.links(table)));
        SearchTables.dropAll(session, former);
        // SQLite turns the foreign keys to the new name, and the toolkit moves the table's record.
        new Renamer(session, database).tables(newNames);
        StoredField.loadAll(session).forEach((holder, fields) -> {
            List<StoredField> turned = fields.stream()
                    .map(field -> field.target().equalsIgnoreCase(former) ? field.withTarget(table) : field)
                    .toList();
            if (!turned.equals(fields)) {
                StoredField.save(session, holder, turned);
            }
        });
    }

    private List<StoredField> linksOf(String table) {
        return Stream.ofNullable(StoredField.load(session, table))
                .flatMap(List::stream)
                .filter(field -> field.hasLinks() && session.hasTable(field.links(table)))
                .toList();
    }
}
