package io.modelstore.transfer.internal.source;

import io.modelstore.connection.internal.sqlite.OpenFiles;
import io.modelstore.internal.io.ScratchFiles;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.GZIPInputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StreamUtils;

/** The bytes of a file, unzipped, to be read several times over; one reading at a time. */
public final class Input implements AutoCloseable {

    private static final int BUFFER_BYTES = 1 << 16;

    private FileChannel channel;
    private final @Nullable Format namedFormat;

    private Input(FileChannel channel, @Nullable Format namedFormat) {
        this.channel = channel;
        this.namedFormat = namedFormat;
    }

    public static Input of(Path file) {
        OpenFiles.requireNotOpen(file);
        Format named = Format.ofName(file).orElse(null);
        return io(() -> {
            if (Files.isRegularFile(file)) {
                return new Input(FileChannel.open(file), named);
            }
            try (InputStream pipe = Files.newInputStream(file)) {
                return new Input(copy(pipe), named);
            }
        });
    }

    public static Input copyOf(InputStream stream) {
        return io(() -> new Input(copy(stream), null));
    }

    private static FileChannel copy(InputStream stream) throws IOException {
        FileChannel copy = ScratchFiles.open(".import");
        try {
            stream.transferTo(Channels.newOutputStream(copy));
            return copy;
        } catch (IOException e) {
            copy.close();
            throw e;
        }
    }

    public @Nullable Format namedFormat() {
        return namedFormat;
    }

    /** What the file is, as told by its first bytes. */
    public Content content() throws IOException {
        String head = new String(restart().readNBytes(4), StandardCharsets.ISO_8859_1);
        return switch (head) {
            case "PAR1" -> Content.PARQUET;
            case "PK\3\4" -> Content.WORKBOOK;
            // Excel wraps an encrypted workbook in the container of its older format.
            case "\320\317\021\340" ->
                throw new BadFileException("The file is a workbook with a password, or an old Office file such as .xls."
                        + " Save it as .xlsx, without a password.");
            default -> Content.TEXT;
        };
    }

    /** The unpacked bytes, for reading at any position. Closing the channel does nothing. */
    public SeekableByteChannel randomAccess() throws IOException {
        InputStream bytes = restart();
        if (!(bytes instanceof Plain)) {
            try (FileChannel packed = channel) {
                channel = copy(bytes);
                packed.position(0);
            }
        }
        return new ReadOnlyView(channel);
    }

    private static final class Plain extends BufferedInputStream {
        Plain(InputStream raw) {
            super(raw, BUFFER_BYTES);
        }
    }

    /** Starts again from the first byte. The stream needs no closing. */
    BufferedInputStream restart() throws IOException {
        InputStream raw = StreamUtils.nonClosing(Channels.newInputStream(channel.position(0)));
        BufferedInputStream bytes = new Plain(raw);
        bytes.mark(2);
        boolean zipped = bytes.read() == 0x1f && bytes.read() == 0x8b;
        bytes.reset();
        if (zipped) {
            return new BufferedInputStream(new GZIPInputStream(bytes, BUFFER_BYTES));
        }
        return bytes;
    }

    /** The unpacked bytes from the first on. The stream needs no closing. */
    public InputStream bytes() throws IOException {
        return restart();
    }

    double fractionRead() {
        return io(() -> (double) channel.position() / Math.max(1, channel.size()));
    }

    @Override
    public void close() {
        io(() -> {
            channel.close();
            return true;
        });
    }

    public static <R> R io(FileWork<R> work) {
        try {
            return work.run();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Work on a file, for {@link #io}. */
    public interface FileWork<R> {
        R run() throws IOException;
    }
}
