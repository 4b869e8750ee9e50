package io.modelstore.database;

import io.modelstore.database.internal.search.SearchSpec;
import org.jspecify.annotations.Nullable;

/** How a {@link SearchIndex} is made. Each method changes this object and returns it. */
public final class SearchOptions {

    private boolean fts4;
    private boolean triggers = true;
    private boolean replace;

    private @Nullable String tokenizer;

    /** The defaults: FTS5, kept up to date by triggers. */
    public SearchOptions() {}

    /** Uses the older FTS4. */
    public SearchOptions fts4() {
        fts4 = true;
        return this;
    }

    /** Chooses a tokenizer, such as {@code porter} or {@code trigram}. */
    public SearchOptions tokenizer(String name) {
        tokenizer = name;
        return this;
    }

    /** Makes no triggers. The index then lags behind the table until it is populated or rebuilt. */
    public SearchOptions noTriggers() {
        triggers = false;
        return this;
    }

    /** Replaces an index that the table already has. */
    public SearchOptions replace() {
        replace = true;
        return this;
    }

    SearchSpec spec() {
        return new SearchSpec(fts4, triggers, replace, tokenizer);
    }
}
