package io.modelstore.transfer.internal.source;

import java.io.IOException;
import java.io.InputStream;

/** The bytes out of a packed file. A fault of that file is reported as such, and so is growth beyond a limit. */
final class UnpackedStream extends InputStream {

    private final Compression compression;
    private final InputStream bytes;
    private final long limit;
    private long count;

    UnpackedStream(Compression compression, Input.FileWork<InputStream> opener, long limit) {
        this.compression = compression;
        this.limit = limit;
        try {
            bytes = opener.run();
        } catch (IOException e) {
            throw compression.failure(e);
        }
    }

    @Override
    public int read() {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] target, int offset, int length) {
        try {
            int read = bytes.read(target, offset, length);
            count += Math.max(0, read);
            if (count > limit) {
                throw new BadFileException(
                        "The " + compression + " file unpacks to more than " + (limit >> 20) + " MB, and more than "
                                + Limits.EXPANSION + " times its size. If you trust it, unpack it first.");
            }
            return read;
        } catch (IOException e) {
            throw compression.failure(e);
        }
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }
}
