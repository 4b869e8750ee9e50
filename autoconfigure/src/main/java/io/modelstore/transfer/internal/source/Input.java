package io.modelstore.transfer.internal.source;

import io.modelstore.connection.internal.sqlite.OpenFiles;
import io.modelstore.internal.io.ScratchFiles;
import java.io.BufferedInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.util.StreamUtils;

/** The bytes of a file, unpacked, to be read several times over; one reading at a time. */
public final class Input implements AutoCloseable {

    private static final int BUFFER_BYTES = 1 << 16;
    private static final int HEAD_BYTES = 512;

    /** The files of a zip, once it has been looked into. They are known even if it is then refused. */
    public List<String> entries = List.of();

    /** Likewise, the sheets of a workbook. */
    public List<String> sheets = List.of();

    private FileChannel channel;
    private @Nullable Format namedFormat;
    private boolean workbook;

    /** Whether the file is gzip around text, which is unpacked at each reading and so needs no room on the disk. */
    private boolean gzipped;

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

    static FileChannel copy(InputStream stream) throws IOException {
        FileChannel copy = ScratchFiles.open(".import");
        try {
            stream.transferTo(Channels.newOutputStream(copy));
            return copy;
        } catch (IOException | RuntimeException e) {
            copy.close();
            throw e;
        }
    }

    public @Nullable Format namedFormat() {
        return namedFormat;
    }

    /** Takes off what the file is packed in, and refuses what is no file of rows. Comes before any reading. */
    public void unpack(@Nullable String entry, List<String> notices) throws IOException {
        long limit = Math.max(Limits.UNPACKED_BYTES, Limits.EXPANSION * channel.size());
        String wanted = entry;
        for (int layers = 0; !workbook && !gzipped; layers++) {
            Optional<Compression> packing = Compression.ofStart(head());
            if (packing.isEmpty()) {
                break;
            }
            if (layers > Limits.PACKED_LAYERS) {
                throw new BadFileException("The file is packed over and over. Unpack it first.");
            }
            packing.get().requireLibraryToRead();
            if (packing.get() != Compression.ZIP) {
                unpackStream(packing.get(), layers == 0, limit);
            } else if (unpackEntry(wanted, notices, limit)) {
                wanted = null;
            }
        }
        if (wanted != null) {
            throw new BadFileException("The file is no zip of other files. Leave out the entry (entry, --entry).");
        }
        OtherKinds.refuseKnownBinaries(head());
    }

    private void unpackStream(Compression compression, boolean outermost, long limit) throws IOException {
        if (compression == Compression.GZIP && outermost) {
            gzipped = true;
            if (content() == Content.TEXT && Compression.ofStart(head()).isEmpty()) {
                return;
            }
            gzipped = false;
        }
        try (InputStream bytes = new UnpackedStream(compression, () -> compression.unpack(raw()), limit)) {
            replaceWith(copy(bytes));
        }
    }

    /** Whether an entry was taken out; a workbook stays as it is. */
    private boolean unpackEntry(@Nullable String wanted, List<String> notices, long limit) throws IOException {
        ZipArchive zip = new ZipArchive(channel);
        workbook = zip.isWorkbook();
        if (workbook) {
            return false;
        }
        if (entries.size() <= 1) { // Of zips within zips, the first that leaves a choice.
            entries = zip.files(wanted);
        }
        String name = zip.choose(wanted, notices);
        replaceWith(zip.unpack(name, limit));
        namedFormat = Format.ofName(name).orElse(namedFormat);
        return true;
    }

    private void replaceWith(FileChannel unpacked) throws IOException {
        FileChannel packed = channel;
        channel = unpacked;
        packed.close();
    }

    /** The first bytes, each as one character. */
    private String head() throws IOException {
        return new String(restart().readNBytes(HEAD_BYTES), StandardCharsets.ISO_8859_1);
    }

    /** What the file is, as told by its first bytes. */
    public Content content() throws IOException {
        if (workbook) {
            return Content.WORKBOOK;
        }
        return head().startsWith("PAR1") ? Content.PARQUET : Content.TEXT;
    }

    /** The unpacked bytes, for reading at any position. Closing the channel does nothing. */
    public SeekableByteChannel randomAccess() throws IOException {
        if (gzipped) {
            replaceWith(copy(restart()));
            gzipped = false;
        }
        return new ReadOnlyView(channel);
    }

    /** Starts again from the first byte. The stream needs no closing. */
    BufferedInputStream restart() throws IOException {
        if (gzipped) {
            return new BufferedInputStream(
                    new UnpackedStream(Compression.GZIP, () -> Compression.GZIP.unpack(raw()), Long.MAX_VALUE));
        }
        // A reader of text asks how much is available after each small piece, and a file answers with system calls.
        InputStream unasked = new FilterInputStream(unbuffered()) {
            @Override
            public int available() {
                return 0;
            }
        };
        return new BufferedInputStream(unasked, BUFFER_BYTES);
    }

    private BufferedInputStream raw() throws IOException {
        return new BufferedInputStream(unbuffered(), BUFFER_BYTES);
    }

    private InputStream unbuffered() throws IOException {
        return StreamUtils.nonClosing(Channels.newInputStream(channel.position(0)));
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
