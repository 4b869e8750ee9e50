package io.modelstore.transfer;

/** The bounds that let a broken file be refused quickly and in little memory. */
final class Limits {

    static final int ROW_CHARACTERS = 16_000_000;
    static final int COLUMNS = 2_000;
    static final int JSON_DEPTH = 500;
    static final int JSON_VALUES_IN_A_ROW = 500_000;

    private Limits() {}
}
