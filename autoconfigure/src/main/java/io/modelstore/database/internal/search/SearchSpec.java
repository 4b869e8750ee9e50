package io.modelstore.database.internal.search;

import org.jspecify.annotations.Nullable;

/** How a full-text index is made. */
public record SearchSpec(
        boolean fts4,
        boolean triggers,
        boolean replace,
        @Nullable String tokenizer) {}
