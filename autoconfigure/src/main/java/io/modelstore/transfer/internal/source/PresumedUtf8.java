package io.modelstore.transfer.internal.source;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/**
 * Takes a large file that starts as plain UTF-8 text for that, without the reading that {@link DecodedText#detect} spends
 * on it. Whoever takes such a text must read all of it, and on a failure undo everything and start over with that method.
 */
public final class PresumedUtf8 {

    private static final int CHARACTERS_SEEN = 1 << 16;
    private static final int MARK_BYTES = 3;

    private PresumedUtf8() {}

    /** Empty for a small file, and for one whose start speaks of another encoding. */
    public static Optional<DecodedText> of(Input input) throws IOException {
        String start = RowFile.head(new DecodedText(input, StandardCharsets.UTF_8, 0), CHARACTERS_SEEN);
        if (start.length() < CHARACTERS_SEEN || hasControlCharacter(start)) {
            return Optional.empty();
        }
        int markBytes = start.charAt(0) == '\uFEFF' ? MARK_BYTES : 0;
        return Optional.of(new DecodedText(input, StandardCharsets.UTF_8, markBytes));
    }

    /** UTF-16 has zeros, ISO-2022 has escapes, and a binary file has all kinds. */
    private static boolean hasControlCharacter(String text) {
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c < ' ' && c != '\t' && c != '\r' && c != '\n') {
                return true;
            }
        }
        return false;
    }
}
