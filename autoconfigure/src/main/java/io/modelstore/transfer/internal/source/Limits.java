package io.modelstore.transfer.internal.source;

/** The bounds that let a broken file be refused quickly and in little memory. */
public final class Limits {

    public static final int ROW_CHARACTERS = 16_000_000;
    public static final int COLUMNS = 2_000;
    public static final int JSON_DEPTH = 500;
    public static final int JSON_VALUES_IN_A_ROW = 500_000;
    public static final int JSON_KEY_CHARACTERS = 50_000;

    /** The different keys of all rows together, and their length. */
    public static final int JSON_KEYS = 50_000;

    public static final int JSON_CHARACTERS_OF_KEYS = 4_000_000;

    /** A packed file may grow to so many times its size, or to {@link #UNPACKED_BYTES} if that is more. */
    public static final int EXPANSION = 200;

    public static final long UNPACKED_BYTES = 1L << 30;
    public static final int PACKED_LAYERS = 3;
    public static final int DECODER_MEGABYTES = 128;
    public static final int ZIP_DIRECTORY_MEGABYTES = 4;

    private Limits() {}
}
