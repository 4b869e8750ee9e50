package io.modelstore.transfer.internal.parquet;

import com.github.luben.zstd.Zstd;
import io.airlift.compress.lz4.Lz4Decompressor;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.OptionalLibrary;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.format.CompressionCodec;
import org.xerial.snappy.Snappy;

/** Unpacks pages. Most of parquet-java's own codecs need Hadoop. */
final class Codecs {

    private static final Set<CompressionCodec> KNOWN = EnumSet.of(
            CompressionCodec.UNCOMPRESSED,
            CompressionCodec.SNAPPY,
            CompressionCodec.GZIP,
            CompressionCodec.ZSTD,
            CompressionCodec.LZ4_RAW);

    private Codecs() {}

    static void requireKnown(CompressionCodec codec) {
        if (!KNOWN.contains(codec)) {
            throw new BadFileException("The Parquet file is compressed with " + codec + ", which cannot be read."
                    + " Write it again with snappy, zstd, gzip or LZ4_RAW.");
        }
        if (codec == CompressionCodec.ZSTD) {
            OptionalLibrary.ZSTD.requireToRead("a Parquet file that is compressed with zstd");
        }
    }

    /** What the bytes from {@code start} on unpack to, which must have this size. */
    static byte[] unpack(CompressionCodec codec, byte[] packed, int start, int size) throws IOException {
        int length = packed.length - start;
        if (codec == CompressionCodec.UNCOMPRESSED || length == 0) {
            requireSize(length, size);
            return start == 0 ? packed : Arrays.copyOfRange(packed, start, packed.length);
        }
        byte[] plain = new byte[size];
        long unpacked = switch (codec) {
            case SNAPPY -> {
                // Snappy writes as much as its input says, whatever room there is.
                requireSize(Snappy.uncompressedLength(packed, start, length), size);
                yield Snappy.uncompress(packed, start, length, plain, 0);
            }
            case ZSTD -> Zstd.decompressByteArray(plain, 0, size, packed, start, length);
            case LZ4_RAW -> new Lz4Decompressor().decompress(packed, start, length, plain, 0, size);
            default -> gunzip(new ByteArrayInputStream(packed, start, length), plain);
        };
        requireSize(unpacked, size);
        return plain;
    }

    private static long gunzip(InputStream packed, byte[] plain) throws IOException {
        try (InputStream in = new GZIPInputStream(packed, 1 << 13)) {
            // Reading past the end makes gzip compare its checksum.
            return in.readNBytes(plain, 0, plain.length) + in.skip(1);
        }
    }

    private static void requireSize(long actual, int stated) {
        Damage.require(actual == stated, "a page is not of the size that it states");
    }
}
