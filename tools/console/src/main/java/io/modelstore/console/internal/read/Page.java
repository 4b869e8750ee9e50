package io.modelstore.console.internal.read;

import io.modelstore.console.internal.http.Link;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of a {@link Selection}.
 *
 * @param rowsBefore how many rows the earlier pages had when they were read
 * @param previous the selection's link with the cursor of the page before; null on the first page
 * @param next the same for the page after; null on the last page
 * @param stopped whether the time ran out before the page was full, so that there may be more rows
 */
public record Page<T>(
        List<T> rows,
        long rowsBefore,
        @Nullable Link previous,
        @Nullable Link next,
        boolean stopped) {}
