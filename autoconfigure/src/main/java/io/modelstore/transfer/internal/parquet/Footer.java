package io.modelstore.transfer.internal.parquet;

import io.modelstore.transfer.internal.source.BadFileException;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;

/** Reads the end of a Parquet file, which lists its columns and where their values lie. */
final class Footer {

    private static final int MARK_BYTES = 4;
    private static final int TAIL_BYTES = Integer.BYTES + MARK_BYTES;
    private static final int CHUNK_BYTES = 1 << 20;

    /** A footer takes up to some ten times its size as objects, and may have half of the heap. */
    private static final int HEAP_PER_FOOTER_BYTE = 20;

    private Footer() {}

    static FileMetaData read(SeekableByteChannel file) throws IOException {
        long size = file.size();
        if (size < MARK_BYTES + TAIL_BYTES) {
            throw cutOff();
        }
        byte[] tail = bytesAt(file, size - TAIL_BYTES, TAIL_BYTES);
        String mark = new String(tail, Integer.BYTES, MARK_BYTES, StandardCharsets.ISO_8859_1);
        if (mark.equals("PARE")) {
            throw ParquetMark.encrypted();
        }
        int length = ByteBuffer.wrap(tail).order(ByteOrder.LITTLE_ENDIAN).getInt();
        if (!mark.equals("PAR1") || length <= 0 || length > size - MARK_BYTES - TAIL_BYTES) {
            throw cutOff();
        }
        if (length > Runtime.getRuntime().maxMemory() / HEAP_PER_FOOTER_BYTE) {
            throw new BadFileException("The Parquet file's footer of " + (length >> 20) + " MB is too large for the"
                    + " heap. Give Java more (-Xmx), or write the file with fewer row groups.");
        }
        FileMetaData footer = Util.readFileMetaData(streamAt(file, size - TAIL_BYTES - length));
        if (footer.isSetEncryption_algorithm()) {
            throw ParquetMark.encrypted();
        }
        return footer;
    }

    /** A stream that needs no closing, and is good until the file is read elsewhere. */
    static InputStream streamAt(SeekableByteChannel file, long position) throws IOException {
        return new BufferedInputStream(Channels.newInputStream(file.position(position)), 1024);
    }

    static byte[] bytesAt(SeekableByteChannel file, long position, int length) throws IOException {
        byte[] bytes = new byte[length];
        file.position(position);
        for (int done = 0; done < length; ) {
            // The JDK keeps a native buffer as large as the largest read.
            int read = file.read(ByteBuffer.wrap(bytes, done, Math.min(CHUNK_BYTES, length - done)));
            if (read < 0) {
                throw new EOFException();
            }
            done += read;
        }
        return bytes;
    }

    private static BadFileException cutOff() {
        return new BadFileException(
                "The file is not a whole Parquet file: its end is missing or damaged. Fetch or write it again.");
    }
}
