package io.modelstore.schema.internal;

import io.modelstore.SchemaMismatchException;
import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.text.SqlText;
import java.util.Collection;
import java.util.Set;
import java.util.stream.Collectors;

/** Compares the names of tables and columns, which ignore case. */
public final class Names {

    private Names() {}

    public static boolean same(String one, String other) {
        return SqlText.fold(one).equals(SqlText.fold(other));
    }

    /** Whether both have the same names, in any order. */
    public static boolean same(Collection<String> these, Collection<String> those) {
        return folded(these).equals(folded(those));
    }

    public static Set<String> folded(Collection<String> names) {
        return names.stream().map(SqlText::fold).collect(Collectors.toSet());
    }

    /** Stops a rename to the name of another table. */
    public static void requireFreeForTable(Session session, String table, String newName) {
        if (session.hasTable(newName)) {
            throw new SchemaMismatchException(
                    "Table " + table + " is to be renamed to " + newName + ", which exists already.",
                    "Add a Migration bean that renames or drops " + newName + ".");
        }
    }
}
