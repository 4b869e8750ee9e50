package io.modelstore.store.internal.sql;

import io.modelstore.connection.internal.Session;
import io.modelstore.mapping.internal.IdType;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Passes any number of keys to one statement, as a single argument. */
public interface KeyLists {

    /**
     * Rows whose integer key lies between two others. A statement has the index first, and then the condition.
     *
     * @param index the distance of a row's key from the first of the two
     * @param condition true for those rows
     */
    record Range(String index, String condition) {}

    /** The same for keys of this id alone, which an engine with strict types needs to find a compound one by index. */
    default KeyLists of(IdType id) {
        return this;
    }

    /** Like {@link #of(IdType)}, for the keys in these columns of a table. */
    default KeyLists of(Session session, String table, List<String> columns) {
        return this;
    }

    /** The argument for keys or other stored values. */
    Object argument(Iterable<?> keys);

    /** The FROM clause of the list alone, whose keys are like those in these columns of a table. */
    String from(String table, List<String> columns);

    /** The place of a key in the list, counted from zero. */
    String index();

    /** True where these columns of {@code t} hold the list's current key. */
    String matches(List<String> columns);

    /** A FROM clause that joins the list to the matching rows of a table, as {@code t}. */
    String joinedTo(String table, List<String> columns);

    /**
     * Like {@link #joinedTo}, for columns that may lack an index: the table is read at most once, and in no set order.
     * Beside those columns, {@code t} has only the others that are named.
     */
    String joinedToUnindexed(String table, List<String> columns, List<String> others);

    /** The ORDER BY of such a join: by the list, then by the column that follows the matched ones in the primary key. */
    String inListOrder(String column);

    /** True where these expressions together are one of the keys. */
    String areIn(List<String> expressions);

    /** True where the expression is one of these stored values, of which there may be any number. */
    default BoundSql isIn(String expression, List<@Nullable Object> stored) {
        return listOf(stored).wrap(expression + " IN (", ")");
    }

    /** What goes between the brackets of IN, for a list of any length. */
    BoundSql listOf(List<@Nullable Object> stored);

    /** The arguments of a statement with a {@link Range}. */
    default Object[] rangeArguments(long first, long last) {
        return new Object[] {first, last};
    }

    /** For a column of which {@link RowReader#hasRowIdKey} holds. */
    Range rangeOfIds(String column);

    /** For a column that refers to such a one. */
    Range rangeOfReferences(String column);
}
