package io.modelstore.repository.internal;

import io.modelstore.store.internal.DefaultModelQuery;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.data.domain.Slice;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.util.ClassUtils;
import org.springframework.util.CollectionUtils;

/** Fetches as many rows as a method's return type needs, and gives them that form. */
final class Results {

    /** Fetches at most so many results, or all for -1, after skipping some. */
    interface Rows {
        List<?> fetch(long most, long skip);
    }

    private Results() {}

    static Rows rowsOf(DefaultModelQuery<?> query) {
        return (most, skip) ->
                most < 0 ? query.list() : query.within(most, skip).list();
    }

    /** The number of rows that a statement changed, or whether there were any if the method returns a boolean. */
    static Object ofChangedRows(QueryMethod method, long changed) {
        if (ClassUtils.isAssignable(Boolean.class, method.getReturnedObjectType())) {
            return changed > 0;
        }
        return changed;
    }

    /** Any form but a Page or a Window. */
    static @Nullable Object of(QueryMethod method, RowRange range, Rows rows) {
        long size = range.size();
        long skip = range.skip();
        if (method.isSliceQuery()) {
            return slice(range, rows);
        }
        if (method.isStreamQuery()) {
            return rows.fetch(size, skip).stream();
        }
        if (method.isCollectionQuery() && elementTypeOf(method) != byte.class) {
            return rows.fetch(size, skip);
        }
        // A second row is enough to tell that there are several.
        long most = range.isAll() ? 2 : Math.min(size, 2);
        List<?> found = rows.fetch(most, skip);
        if (found.size() > 1) {
            throw new IncorrectResultSizeDataAccessException(
                    method.getName()
                            + " returns one result, but several match. Return a List, or name it findFirstBy….",
                    1);
        }
        return CollectionUtils.firstElement(found);
    }

    /** {@code getReturnedObjectType} would work it out anew in each call. */
    private static Class<?> elementTypeOf(QueryMethod method) {
        return method.getResultProcessor().getReturnedType().getReturnedType();
    }

    static Slice<Object> slice(RowRange range, Rows rows) {
        if (range.isAll()) {
            return new SliceImpl<>(
                    new ArrayList<>(rows.fetch(-1, range.skip())), range.pageable(), /* hasNext= */ false);
        }
        // One row too many tells whether another slice follows.
        List<Object> found = new ArrayList<>(rows.fetch(range.size() + 1, range.skip()));
        boolean hasNext = found.size() > range.size();
        if (hasNext) {
            found = found.subList(0, (int) range.size());
        }
        return new SliceImpl<>(found, range.pageable(), hasNext);
    }
}
