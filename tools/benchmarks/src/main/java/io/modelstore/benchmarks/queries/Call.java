package io.modelstore.benchmarks.queries;

/** One row of the table. */
enum Call {
    KEYSET("`findFirst20ByOrderByRankDesc` by keyset, 90% through", true),
    STARTING_WITH("`findBySkuStartingWith`, 10 hits", false),
    IGNORE_CASE("`findBySkuIgnoreCase`", false),
    TOP_STARS("`findTop20ByOrderByStarsDesc`, 5 distinct values", true),
    GREATER_THAN("`findFirst20ByRankGreaterThan`, unsorted", false),
    TOP_MAKER_NAME("`findTop20ByOrderByMakerNameDesc`", true),
    BY_AT("`findByAt`", false),
    TOP_AT("`findTop20ByOrderByAtDesc`", true),
    BY_PRICE("`findByPrice`", false),
    TOP_PRICE("`findTop20ByOrderByPrice`", true),
    TOP_STATE("`findTop20ByOrderByStateDesc`, an enum", true),
    BETWEEN("`findByPriceBetween`, 20 hits", false),
    IN("`findBySkuIn`, 20 hits", false),
    BY_MAKER_NAME("`findByMakerName`, 20 hits", false),
    PROJECTION("the projection `Name(String name)` of an album with many songs", false),
    CHANGE_FIELD("change one field in a graph of 1,000 models", true),
    APPEND_REF("append one `Ref` to a list of 10,000", true);

    private final String title;
    private final boolean ordered;

    Call(String title, boolean ordered) {
        this.title = title;
        this.ordered = ordered;
    }

    String title() {
        return title;
    }

    /** Whether the order of the results is promised. */
    boolean ordered() {
        return ordered;
    }
}
