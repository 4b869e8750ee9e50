package io.modelstore.transfer.internal.source;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import com.github.luben.zstd.ZstdOutputStreamNoFinalizer;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.XZInputStream;
import org.tukaani.xz.XZOutputStream;

/** What a file may be packed in. The classes of each library stand apart, so that none is loaded needlessly. */
public enum Compression {
    GZIP(".gz", "\\x1f\\x8b", null),
    ZIP(".zip", "PK(\\x03\\x04|\\x05\\x06|\\x07\\x08)", OptionalLibrary.COMMONS_COMPRESS),
    XZ(".xz", "\\xfd7zXZ\\x00", OptionalLibrary.XZ),
    BZIP2(".bz2", "BZh[1-9](1AY&SY|\\x17rE8P\\x90)", OptionalLibrary.COMMONS_COMPRESS),
    /** The second start is that of a skippable frame, which pzstd writes first. */
    ZSTD(".zst", "\\x28\\xb5\\x2f\\xfd|[\\x50-\\x5f]\\x2a\\x4d\\x18", OptionalLibrary.ZSTD);

    private static final int BUFFER_BYTES = 1 << 16;

    private final String suffix;
    private final Pattern start;
    private final @Nullable OptionalLibrary library;

    Compression(String suffix, String start, @Nullable OptionalLibrary library) {
        this.suffix = suffix;
        this.start = Pattern.compile(start);
        this.library = library;
    }

    /** By a file's first bytes, each given as one character. */
    static Optional<Compression> ofStart(String head) {
        return Arrays.stream(values())
                .filter(each -> each.start.matcher(head).lookingAt())
                .findFirst();
    }

    public static Optional<Compression> ofName(String name) {
        String lower = name.toLowerCase(Locale.ROOT);
        return Arrays.stream(values())
                .filter(each -> lower.endsWith(each.suffix))
                .findFirst();
    }

    /** The name of what a file of this name holds: {@code a.csv} for {@code a.csv.xz}. */
    public static String innerName(String name) {
        return ofName(name)
                .map(packed -> innerName(name.substring(0, name.length() - packed.suffix.length())))
                .orElse(name);
    }

    void requireLibraryToRead() {
        if (library != null) {
            library.requireToRead("this " + this + " file");
        }
    }

    InputStream unpack(InputStream packed) throws IOException {
        return switch (this) {
            case GZIP -> new GZIPInputStream(packed, BUFFER_BYTES);
            case XZ -> Xz.unpack(packed);
            case BZIP2 -> Bzip2.unpack(packed);
            case ZSTD -> Zstd.unpack(packed);
            case ZIP -> throw new IllegalStateException("A zip is read by its directory");
        };
    }

    /** A stream that packs what is written to it, for a file of the given name. */
    public OutputStream pack(OutputStream out, String name) throws IOException {
        if (library != null && this != ZIP) {
            library.requireToWrite("this " + this + " file");
        }
        return switch (this) {
            case GZIP -> new GZIPOutputStream(out);
            case XZ -> Xz.pack(out);
            case BZIP2 -> Bzip2.pack(out);
            case ZSTD -> Zstd.pack(out);
            case ZIP -> zipOfOne(out, innerName(name));
        };
    }

    private static OutputStream zipOfOne(OutputStream out, String entry) throws IOException {
        ZipOutputStream zip = new ZipOutputStream(out);
        zip.putNextEntry(new ZipEntry(entry));
        return zip;
    }

    /** Why the file could not be unpacked. */
    BadFileException failure(IOException cause) {
        String problem = "The " + this + " file is cut off or damaged. Fetch or pack it again.";
        // Both libraries say so only in words, or in a class that may be absent.
        if (String.valueOf(cause.getMessage()).contains("memory")) {
            problem = "The " + this + " file needs more than " + Limits.DECODER_MEGABYTES
                    + " MB of memory to unpack. Unpack it first, or pack it with a smaller window.";
        }
        BadFileException failure = new BadFileException(problem);
        failure.addSuppressed(cause);
        return failure;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }

    private static final class Xz {
        /** Needs 31 MB to pack, where the usual level needs 93. */
        private static final int LEVEL = 3;

        static InputStream unpack(InputStream packed) throws IOException {
            return new XZInputStream(packed, Limits.DECODER_MEGABYTES * 1024);
        }

        static OutputStream pack(OutputStream out) throws IOException {
            return new XZOutputStream(out, new LZMA2Options(LEVEL));
        }
    }

    private static final class Bzip2 {
        static InputStream unpack(InputStream packed) throws IOException {
            boolean toTheLastStream = true;
            return new BZip2CompressorInputStream(packed, toTheLastStream);
        }

        static OutputStream pack(OutputStream out) throws IOException {
            return new BZip2CompressorOutputStream(out);
        }
    }

    private static final class Zstd {
        static InputStream unpack(InputStream packed) throws IOException {
            int windowBits = Integer.numberOfTrailingZeros(Limits.DECODER_MEGABYTES << 20);
            return new ZstdInputStreamNoFinalizer(packed).setLongMax(windowBits);
        }

        static OutputStream pack(OutputStream out) throws IOException {
            return new ZstdOutputStreamNoFinalizer(out).setChecksum(true);
        }
    }
}
