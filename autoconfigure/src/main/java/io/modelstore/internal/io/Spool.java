package io.modelstore.internal.io;

import static java.util.Objects.requireNonNull;

import io.modelstore.DatabaseFileException;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.util.Iterator;
import java.util.Spliterator;
import java.util.Spliterators;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * Rows of stored values that are written once and then read once, in bounded memory. Beyond a megabyte they go to a
 * temporary file that only this process can reach.
 */
public final class Spool implements AutoCloseable {

    private static final int BUFFER_BYTES = 1 << 20;
    private static final byte NULL = 0;
    private static final byte INTEGER = 1;
    private static final byte REAL = 2;
    private static final byte TEXT = 3;
    private static final byte BLOB = 4;

    private ByteBuffer buffer = ByteBuffer.allocate(1024);
    private @Nullable FileChannel file;
    private long rows;

    public void add(@Nullable Object[] row) {
        room(Integer.BYTES).putInt(row.length);
        for (Object value : row) {
            if (value == null) {
                room(1).put(NULL);
            } else if (value instanceof Double real) {
                room(1 + Double.BYTES).put(REAL).putDouble(real);
            } else if (value instanceof Number whole) {
                room(1 + Long.BYTES).put(INTEGER).putLong(whole.longValue());
            } else if (value instanceof String text) {
                putBytes(TEXT, text.getBytes(StandardCharsets.UTF_8));
            } else {
                putBytes(BLOB, (byte[]) value);
            }
        }
        rows++;
    }

    private void putBytes(byte kind, byte[] bytes) {
        room(1 + Integer.BYTES + bytes.length).put(kind).putInt(bytes.length).put(bytes);
    }

    /** Ends the writing, and gives the rows. The spool closes after the last one, or with the stream. */
    public Stream<@Nullable Object[]> drain() {
        if (file != null) {
            spill();
            io(() -> requireNonNull(file).position(0));
        }
        buffer.flip();
        Iterator<@Nullable Object[]> remaining = new Iterator<>() {
            @Override
            public boolean hasNext() {
                return rows > 0;
            }

            @Override
            public @Nullable Object[] next() {
                return readRow();
            }
        };
        return StreamSupport.stream(Spliterators.spliteratorUnknownSize(remaining, Spliterator.ORDERED), false)
                .onClose(this::close);
    }

    private @Nullable Object[] readRow() {
        @Nullable Object[] row = new Object[available(Integer.BYTES).getInt()];
        for (int i = 0; i < row.length; i++) {
            byte kind = available(1).get();
            if (kind == INTEGER) {
                row[i] = available(Long.BYTES).getLong();
            } else if (kind == REAL) {
                row[i] = available(Double.BYTES).getDouble();
            } else if (kind == TEXT) {
                row[i] = new String(readBytes(), StandardCharsets.UTF_8);
            } else if (kind != NULL) {
                row[i] = readBytes();
            }
        }
        if (--rows == 0) {
            close();
        }
        return row;
    }

    private byte[] readBytes() {
        byte[] bytes = new byte[available(Integer.BYTES).getInt()];
        available(bytes.length).get(bytes);
        return bytes;
    }

    private ByteBuffer room(int bytes) {
        if (buffer.remaining() < bytes && buffer.capacity() >= BUFFER_BYTES) {
            spill();
        }
        if (buffer.remaining() < bytes) {
            int doubled = Math.min(2 * buffer.capacity(), BUFFER_BYTES);
            buffer = ByteBuffer.allocate(Math.max(doubled, buffer.position() + bytes))
                    .put(buffer.flip());
        }
        return buffer;
    }

    private void spill() {
        io(() -> {
            if (file == null) {
                file = ScratchFiles.open(".rows");
            }
            for (buffer.flip(); buffer.hasRemaining(); ) {
                file.write(buffer);
            }
            buffer.clear();
        });
    }

    // Each value fitted the buffer when it was written, and the buffer never shrinks.
    private ByteBuffer available(int bytes) {
        if (buffer.remaining() < bytes) {
            io(() -> {
                for (buffer.compact(); buffer.position() < bytes; ) {
                    if (requireNonNull(file).read(buffer) < 0) {
                        throw new EOFException();
                    }
                }
                buffer.flip();
            });
        }
        return buffer;
    }

    @Override
    public void close() {
        rows = 0;
        if (file != null) {
            io(file::close);
        }
    }

    private static void io(FileWork work) {
        try {
            work.run();
        } catch (IOException e) {
            throw new DatabaseFileException(
                    "Rows could not be kept in a temporary file: " + e + ".",
                    "Point java.io.tmpdir at a writable folder that has room.",
                    e);
        }
    }

    private interface FileWork {
        void run() throws IOException;
    }
}
