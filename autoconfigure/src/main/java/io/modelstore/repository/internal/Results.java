package io.modelstore.repository.internal;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.data.domain.SliceImpl;
import org.springframework.data.repository.query.QueryMethod;
import org.springframework.util.ClassUtils;

/** Fetches as many rows as a method's return type needs, and gives them that form. */
final class Results {

    /** Fetches at most so many results, or all for -1, after skipping some. */
    interface Rows {
        List<?> fetch(long most, long skip);
    }

    private Results() {}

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
            List<Object> found = new ArrayList<>(rows.fetch(range.isAll() ? -1 : size + 1, skip));
            boolean more = !range.isAll() && found.size() > size;
            return new SliceImpl<>(more ? found.subList(0, (int) size) : found, range.pageable(), more);
        }
        if (method.isStreamQuery()) {
            return rows.fetch(size, skip).stream();
        }
        if (method.isCollectionQuery() && method.getReturnedObjectType() != byte.class) {
            return rows.fetch(size, skip);
        }
        List<?> found = rows.fetch(range.isAll() ? 2 : Math.min(size, 2), skip);
        if (found.size() > 1) {
            throw new IncorrectResultSizeDataAccessException(
                    method.getName()
                            + " returns one result, but several match. Return a List, or name it findFirstBy….",
                    1);
        }
        return found.isEmpty() ? null : found.get(0);
    }
}
