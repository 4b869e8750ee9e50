package io.modelstore.transfer.internal.source;

/** The bounds that let a broken file be refused quickly and in little memory. */
public final class Limits {

    public static final int ROW_CHARACTERS = 16_000_000;
    public static final int COLUMNS = 2_000;
    public static final int JSON_DEPTH = 500;
    public static final int JSON_VALUES_IN_A_ROW = 500_000;

    private Limits() {}
}
