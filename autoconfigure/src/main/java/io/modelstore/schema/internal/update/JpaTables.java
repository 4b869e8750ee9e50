package io.modelstore.schema.internal.update;

import static java.util.Objects.requireNonNull;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.EntityType;
import io.modelstore.mapping.internal.Models;
import io.modelstore.mapping.internal.jpa.Jpa;
import io.modelstore.mapping.internal.jpa.JpaAttributes;
import io.modelstore.mapping.internal.jpa.JpaNames;
import io.modelstore.schema.internal.Rows;
import io.modelstore.schema.internal.StoredField;
import io.modelstore.schema.internal.TableRecords;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Keeps an entity from starting an empty table while its rows are in another. */
final class JpaTables {

    private JpaTables() {}

    /** The table that the entity had before JPA's annotations named it, if that is to be renamed; or null. */
    static @Nullable String formerTable(Session session, Models models, EntityType entity) {
        Class<?> type = entity.type().getRawClass();
        if (!models.jpa().isEnabled() || !entity.table().equals(JpaNames.table(type))) {
            return null;
        }
        requireNoRowsAbove(session, type);
        requireNoOtherSpelling(session, entity);
        String former = entity.name();
        List<StoredField> record = TableRecords.load(session, former);
        boolean wasItsOwn = record != null
                && record.stream().allMatch(field -> field.namedTable() == null)
                && session.hasTable(former)
                && !models.isClaimed(former);
        if (!wasItsOwn || TableRecords.load(session, entity.table()) != null) {
            return null;
        }
        if (!session.hasTable(entity.table())) {
            return former;
        }
        if (Rows.exist(session, former)) {
            throw new SchemaMismatchException(
                    entity.name() + " now has the table " + entity.table() + ", but table " + former
                            + " holds rows that were saved without " + Jpa.PROPERTY + ".",
                    "Add a Migration bean that moves those rows, or that renames " + former + " to set them aside.");
        }
        return null;
    }

    /** Another program, or Hibernate with another naming strategy, may have made the table without snake case. */
    private static void requireNoOtherSpelling(Session session, EntityType entity) {
        if (session.hasTable(entity.table())) {
            return;
        }
        String declared = requireNonNull(JpaNames.declaredTable(entity.type().getRawClass()));
        for (String table : List.of(declared, entity.name())) {
            boolean sameWords = JpaNames.physical(table).equals(entity.table());
            if (sameWords && session.hasTable(table) && TableRecords.load(session, table) == null) {
                throw new SchemaMismatchException(
                        entity.name() + " has the table " + entity.table()
                                + " under Spring Boot's naming, but the file has " + table + ".",
                        "Quote the names in @Table and @Column, as in @Table(name = \"`" + table
                                + "`\"), or add a Migration bean that renames them.");
            }
        }
    }

    /** Hibernate keeps all or part of a subclass's rows in the table of the entity that it extends. */
    private static void requireNoRowsAbove(Session session, Class<?> type) {
        for (Class<?> above = JpaAttributes.entityAbove(type);
                above != null;
                above = JpaAttributes.entityAbove(above)) {
            String table = JpaNames.table(above);
            if (table != null && session.hasTable(table) && TableRecords.load(session, table) == null) {
                throw new SchemaMismatchException(
                        type.getSimpleName() + " extends the @Entity " + above.getSimpleName() + ", and table " + table
                                + " may hold its rows. ModelStore does not follow JPA's inheritance.",
                        "Make " + above.getSimpleName() + " a @MappedSuperclass, and add a Migration bean that gives"
                                + " each subclass a table of its own.");
            }
        }
    }
}
