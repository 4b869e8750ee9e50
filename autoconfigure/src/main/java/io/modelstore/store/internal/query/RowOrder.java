package io.modelstore.store.internal.query;

import io.modelstore.store.internal.sql.BoundSql;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The order of a query's rows, and the place in it after which they start. */
public final class RowOrder {

    /** No sort. A part of such rows still goes by the row id, so that pages fit together. */
    public static final RowOrder NONE = new RowOrder(List.of(), List.of());

    /** No sort, and any rows will do to fill a limit. */
    public static final RowOrder ANY = new RowOrder(List.of(), List.of());

    private final List<SortTerm> keys;
    private final List<@Nullable BoundSql> position;

    /** Together, the keys tell all rows apart. The position has a value for each of the first ones, or is empty. */
    RowOrder(List<SortTerm> keys, List<@Nullable BoundSql> position) {
        this.keys = keys;
        this.position = position;
    }

    public boolean isEmpty() {
        return keys.isEmpty();
    }

    boolean hasPosition() {
        return !position.isEmpty();
    }

    List<SortTerm> keys() {
        return keys;
    }

    SortTerm first() {
        return keys.get(0);
    }

    /** The position's value for the first key. */
    @Nullable
    BoundSql start() {
        return position.get(0);
    }

    /** The order among rows that tie on the first key. */
    RowOrder ofTies() {
        return new RowOrder(keys.subList(1, keys.size()), List.of());
    }

    /** The same for the rows that tie with the position. Null if the position stands for all of them. */
    @Nullable
    RowOrder ofTiesWithPosition() {
        if (position.size() == 1) {
            return null;
        }
        return new RowOrder(keys.subList(1, keys.size()), position.subList(1, position.size()));
    }

    RowOrder withFirst(SortTerm key) {
        List<SortTerm> changed = new ArrayList<>(keys);
        changed.set(0, key);
        return new RowOrder(changed, position);
    }

    /** The same order for rows in which this expression is not null. */
    RowOrder withoutNullsIn(String sql) {
        // A position among the nulls still needs their place.
        if (isEmpty() || !first().sql().equals(sql) || (hasPosition() && start() == null)) {
            return this;
        }
        return withFirst(new SortTerm(sql, first().ascending(), first().withoutNulls(), first().origin()));
    }

    RowOrder fromTheStart() {
        return new RowOrder(keys, List.of());
    }

    RowOrder reversed() {
        return new RowOrder(keys.stream().map(SortTerm::reversed).toList(), List.of());
    }

    /** What follows ORDER BY. */
    String terms() {
        return SortTerm.terms(keys);
    }

    /** True for the row at the position. */
    public BoundSql isAtPosition() {
        List<BoundSql> tied = new ArrayList<>();
        for (int i = 0; i < position.size(); i++) {
            tied.add(keys.get(i).isAt(position.get(i)));
        }
        return BoundSql.join("AND", tied);
    }

    /** True for the rows that follow the position. No index serves this, unless there is just one key. */
    public BoundSql isAfterPosition() {
        List<BoundSql> either = new ArrayList<>();
        List<BoundSql> tied = new ArrayList<>();
        for (int i = 0; i < position.size(); i++) {
            List<BoundSql> all = new ArrayList<>(tied);
            all.add(keys.get(i).isAfter(position.get(i)));
            either.add(BoundSql.join("AND", all));
            tied.add(keys.get(i).isAt(position.get(i)));
        }
        return BoundSql.join("OR", either);
    }
}
