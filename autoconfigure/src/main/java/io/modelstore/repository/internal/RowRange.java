package io.modelstore.repository.internal;

import io.modelstore.store.internal.DefaultModelQuery;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.data.domain.Limit;
import org.springframework.data.domain.PageRequest;
import org.springframework.data.domain.Pageable;
import org.springframework.data.repository.query.ParametersParameterAccessor;

/**
 * The results that a call asks for by its {@link Pageable} or {@link Limit}. A limit means a first page of that size.
 *
 * @param size the most results, or -1 for all
 * @param skip the results before them
 * @param pageable what a Page or Slice of them reports
 */
record RowRange(long size, long skip, Pageable pageable) {

    static RowRange of(ParametersParameterAccessor arguments) {
        Limit limit = arguments.getParameters().hasLimitParameter() ? arguments.getLimit() : Limit.unlimited();
        if (limit.isUnlimited()) {
            return of(arguments.getPageable());
        }
        if (limit.max() < 0) {
            throw new InvalidDataAccessApiUsageException(
                    "The limit is " + limit.max() + ". Give zero or more, or Limit.unlimited().");
        }
        // A PageRequest cannot be empty.
        if (limit.max() == 0) {
            return new RowRange(0, 0, Pageable.unpaged(arguments.getSort()));
        }
        return of(PageRequest.of(0, limit.max(), arguments.getSort()));
    }

    static RowRange of(Pageable pageable) {
        if (pageable.isPaged()) {
            return new RowRange(pageable.getPageSize(), pageable.getOffset(), pageable);
        }
        return new RowRange(-1, 0, pageable);
    }

    boolean isAll() {
        return size < 0;
    }

    <T> DefaultModelQuery<T> cut(DefaultModelQuery<T> query) {
        return isAll() ? query : query.within(size, skip);
    }
}
