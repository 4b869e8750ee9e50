package io.modelstore.database.internal.search;

import static java.util.Objects.requireNonNull;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import org.jspecify.annotations.Nullable;

/** Ranks FTS4 matches as FTS5 ranks its own: by Okapi BM25, with the best match lowest. */
public final class Bm25 {

    public static final String NAME = "modelstore_bm25";
    /** The layout of {@code matchinfo} that the function expects. */
    public static final String FORMAT = "pcnalx";

    private static final double SATURATION = 1.2;
    private static final double LENGTH_WEIGHT = 0.75;

    private Bm25() {}

    public static Object rank(@Nullable Object[] arguments) {
        IntBuffer info = ByteBuffer.wrap((byte[]) requireNonNull(arguments[0]))
                .order(ByteOrder.nativeOrder())
                .asIntBuffer();
        int phrases = info.get(0);
        int columns = info.get(1);
        double rows = info.get(2);
        double score = 0;
        for (int phrase = 0; phrase < phrases; phrase++) {
            for (int column = 0; column < columns; column++) {
                int hits = 3 + 2 * columns + 3 * (phrase * columns + column);
                double here = info.get(hits);
                double rowsWithHit = info.get(hits + 2);
                double rarity = Math.max(1e-6, Math.log((rows - rowsWithHit + 0.5) / (rowsWithHit + 0.5)));
                double length = (double) info.get(3 + columns + column) / Math.max(1, info.get(3 + column));
                score += rarity
                        * here
                        * (SATURATION + 1)
                        / (here + SATURATION * (1 - LENGTH_WEIGHT + LENGTH_WEIGHT * length));
            }
        }
        return -score;
    }
}
