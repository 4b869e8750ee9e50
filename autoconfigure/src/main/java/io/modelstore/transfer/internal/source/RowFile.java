package io.modelstore.transfer.internal.source;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Reader;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A file of rows that can be read several times over. */
public abstract class RowFile implements AutoCloseable {

    private static final int ROWS_BETWEEN_REPORTS = 4096;

    public final Input input;
    public final Format format;
    public final ImportSettings settings;
    public final List<String> notices;

    /** The line on which the row that was read last begins. */
    public long line;

    /** The line that names the columns, or 0 if none does. */
    public long headerLine;

    protected RowFile(Input input, Format format, ImportSettings settings, List<String> notices) {
        this.input = input;
        this.format = format;
        this.settings = settings;
        this.notices = notices;
    }

    /** The encoding of its text. The binary formats hold UTF-8. */
    public Charset encoding() {
        return StandardCharsets.UTF_8;
    }

    /** Whether only its start has been read, so that its rows may end in a {@link MisjudgedException}. */
    public boolean isPresumed() {
        return false;
    }

    public static String head(DecodedText text, int characters) throws IOException {
        return head(text.restart(), characters);
    }

    protected static String head(Reader reader, int characters) throws IOException {
        CharBuffer head = CharBuffer.allocate(characters);
        int read = 0;
        while (read >= 0 && head.hasRemaining()) {
            read = reader.read(head);
        }
        return head.flip().toString();
    }

    /** How far a reading has come that has given so many rows. */
    protected double fractionRead(long rows) {
        return input.fractionRead();
    }

    /** Turns a source that ends with null into an iterator, which reads no row before it is asked for one. */
    public <R> Iterator<R> iterate(Supplier<@Nullable R> source, Progress progress) {
        return new Iterator<>() {
            private @Nullable R next;
            private long rows;
            private boolean ended;

            @Override
            public boolean hasNext() {
                if (next == null && !ended) {
                    if (rows < settings.limit) {
                        next = source.get();
                    }
                    ended = next == null;
                    if (ended) {
                        progress.advanced(rows, 1);
                    } else if (rows % ROWS_BETWEEN_REPORTS == ROWS_BETWEEN_REPORTS - 1) {
                        progress.advanced(rows, fractionRead(rows));
                    }
                }
                return next != null;
            }

            @Override
            public R next() {
                if (!hasNext()) {
                    throw new NoSuchElementException();
                }
                R row = requireNonNull(next);
                next = null;
                rows++;
                return row;
            }
        };
    }

    /** Gives up what it holds besides its input. */
    @Override
    public void close() {}
}
