package io.modelstore.database;

import org.jspecify.annotations.Nullable;

/** How a full-text index is made. */
record SearchSpec(
        boolean fts4,
        boolean triggers,
        boolean replace,
        @Nullable String tokenizer) {}
