package io.modelstore.transfer.internal.source;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The different words of a file that have bytes beyond ASCII. They alone tell one legacy encoding from another. */
final class LegacyWords {

    private static final int SAMPLE_BYTES = 1 << 16;
    private static final int WORD_BYTES = 400;

    /** Each byte is one character. */
    private final Set<String> words = new LinkedHashSet<>();

    private final StringBuilder word = new StringBuilder();
    private boolean beyondAscii;
    private int bytes;

    LegacyWords(InputStream file) throws IOException {
        byte[] chunk = new byte[8192];
        for (int read = file.read(chunk); read >= 0 && bytes < SAMPLE_BYTES; read = file.read(chunk)) {
            for (int i = 0; i < read; i++) {
                add(Byte.toUnsignedInt(chunk[i]));
            }
        }
        endWord();
    }

    private void add(int value) {
        // The later bytes of a Japanese or Chinese character may be digits, or anything from @ on.
        boolean inWord = value >= '@' || (value >= '0' && value <= '9');
        if (!inWord) {
            endWord();
        } else if (word.length() < WORD_BYTES) {
            word.append((char) value);
            beyondAscii |= value > 0x7f;
        }
    }

    private void endWord() {
        if (beyondAscii && words.add(word.toString())) {
            bytes += word.length();
        }
        word.setLength(0);
        beyondAscii = false;
    }

    byte[] joined() {
        return (String.join(" ", words) + " ").getBytes(StandardCharsets.ISO_8859_1);
    }

    List<String> readAs(Charset charset) {
        return words.stream()
                .map(each -> new String(each.getBytes(StandardCharsets.ISO_8859_1), charset))
                .toList();
    }
}
