package io.modelstore.cli;

import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.Limits;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads text whole or by lines, and refuses a piece that memory could not carry into the database. */
final class PlainText {

    /** On its way, a piece is held several times over, at up to three bytes a character. */
    private static final int HEAP_BYTES_PER_CHARACTER = 20;

    private static final long LONGEST_PIECE =
            Math.max(Limits.ROW_CHARACTERS, Runtime.getRuntime().maxMemory() / HEAP_BYTES_PER_CHARACTER);

    private final Reader reader;
    private final Charset charset;
    private final Runnable closer;
    private final char[] buffer = new char[1 << 13];
    private int position;
    private int end;
    private long line;

    private PlainText(InputStream bytes, Charset charset, Runnable closer) {
        this.reader = new InputStreamReader(bytes, charset.newDecoder());
        this.charset = charset;
        this.closer = closer;
    }

    static PlainText piped(Terminal terminal, Charset charset) {
        return new PlainText(terminal.in, charset, () -> {});
    }

    /** A file, which may be compressed, or standard input for a dash. */
    static PlainText open(String file, @Nullable String entry, Terminal terminal, Charset charset) throws IOException {
        if (file.equals("-")) {
            return piped(terminal, charset);
        }
        Input input = Input.of(Path.of(file));
        try {
            List<String> notices = new ArrayList<>();
            input.unpack(entry, notices);
            notices.forEach(terminal::note);
            return new PlainText(input.bytes(), charset, input::close);
        } catch (IOException | RuntimeException e) {
            input.close();
            throw e;
        }
    }

    /** The whole text as the one element. */
    Stream<String> whole() {
        return Stream.generate(this::readAll).limit(1).onClose(closer);
    }

    /** The lines, without the space around them. */
    Stream<String> lines() {
        return Stream.generate(this::readLine).takeWhile(Objects::nonNull).onClose(closer);
    }

    String readAll() {
        StringJoiner text = new StringJoiner("");
        while (hasMore()) {
            take(end, text, "The text");
        }
        return withoutMark(text.toString());
    }

    private @Nullable String readLine() {
        if (!hasMore()) {
            return null;
        }
        line++;
        StringJoiner text = new StringJoiner("");
        while (hasMore() && !isLineEnd(buffer[position])) {
            int stop = position;
            while (stop < end && !isLineEnd(buffer[stop])) {
                stop++;
            }
            take(stop, text, "Line " + line);
        }
        if (!skip('\n') && skip('\r')) {
            skip('\n');
        }
        return withoutMark(text.toString()).strip();
    }

    private static boolean isLineEnd(char character) {
        return character == '\n' || character == '\r';
    }

    private boolean skip(char character) {
        boolean found = hasMore() && buffer[position] == character;
        if (found) {
            position++;
        }
        return found;
    }

    private void take(int stop, StringJoiner text, String piece) {
        text.add(new String(buffer, position, stop - position));
        position = stop;
        if (text.length() > LONGEST_PIECE) {
            throw new IllegalArgumentException(String.format(
                    Locale.ROOT,
                    "%s has more than %,d characters. Split it, or give Java more memory, as with JAVA_OPTS=-Xmx8g.",
                    piece,
                    LONGEST_PIECE));
        }
    }

    private boolean hasMore() {
        if (position == end) {
            position = 0;
            end = Math.max(0, Input.io(this::fill));
        }
        return position < end;
    }

    private int fill() throws IOException {
        try {
            return reader.read(buffer);
        } catch (CharacterCodingException e) {
            throw new IllegalArgumentException("The input is not " + charset + " text. Set --encoding.", e);
        }
    }

    private static String withoutMark(String text) {
        return text.startsWith("\uFEFF") ? text.substring(1) : text;
    }
}
