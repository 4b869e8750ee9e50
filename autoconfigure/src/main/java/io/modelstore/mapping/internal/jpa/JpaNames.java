package io.modelstore.mapping.internal.jpa;

import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The names that Hibernate gives to tables and columns under Spring Boot's default naming. */
public final class JpaNames {

    private JpaNames() {}

    /** A Java name, or one from an annotation, as the database has it: in snake case, unless it is quoted. */
    public static String physical(String name) {
        if (name.matches("\".+\"|`.+`|\\[.+]")) {
            return name.substring(1, name.length() - 1);
        }
        // A capital starts a word only between two small letters or digits, so homeURL is "homeurl".
        return name.replace('.', '_')
                .replaceAll("(?<=[\\p{Ll}\\p{Nd}])(?=\\p{Lu}[\\p{Ll}\\p{Nd}])", "_")
                .toLowerCase(Locale.ROOT);
    }

    /** The entity's name, from which its table and some join columns take theirs. */
    public static String entity(Class<?> type) {
        JpaAnnotation entity = JpaAnnotation.find(type, "Entity");
        if (entity != null && !entity.text("name").isEmpty()) {
            return entity.text("name");
        }
        // Hibernate calls a nested class Outer$Inner.
        return type.getName().substring(type.getName().lastIndexOf('.') + 1);
    }

    /** The table that {@code @Table} or {@code @Entity} gives a class, or null if it has neither. */
    public static @Nullable String table(Class<?> type) {
        String declared = declaredTable(type);
        return declared == null ? null : physical(declared);
    }

    /** The same as it is written in the code, before it is turned into snake case. */
    public static @Nullable String declaredTable(Class<?> type) {
        JpaAnnotation table = JpaAnnotation.find(type, "Table");
        if (table != null && !table.text("name").isEmpty()) {
            return table.text("name");
        }
        return JpaAnnotation.isOn(type, "Entity") ? entity(type) : null;
    }

    /** The name that a {@code @Column} or {@code @JoinColumn} gives, or null if it gives none. */
    public static @Nullable String declaredBy(@Nullable JpaAnnotation column) {
        if (column == null || column.text("name").isEmpty()) {
            return null;
        }
        return physical(column.text("name"));
    }
}
