package io.modelstore.transfer.internal.source;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.NonWritableChannelException;
import java.nio.channels.SeekableByteChannel;

/** A file for a library to read, which it can neither change nor close. It shares the file's position. */
final class ReadOnlyView implements SeekableByteChannel {

    private final SeekableByteChannel file;
    private long allowed = Long.MAX_VALUE;

    ReadOnlyView(SeekableByteChannel file) {
        this.file = file;
    }

    /** Fails the reading after so many more bytes, for a library that keeps all it reads. */
    void allow(long bytes) {
        allowed = bytes;
    }

    boolean isExhausted() {
        return allowed < 0;
    }

    @Override
    public int read(ByteBuffer target) throws IOException {
        int read = file.read(target);
        allowed -= Math.max(0, read);
        if (isExhausted()) {
            throw new IOException("More was read than is allowed");
        }
        return read;
    }

    @Override
    public int write(ByteBuffer source) {
        throw new NonWritableChannelException();
    }

    @Override
    public long position() throws IOException {
        return file.position();
    }

    @Override
    public SeekableByteChannel position(long position) throws IOException {
        file.position(position);
        return this;
    }

    @Override
    public long size() throws IOException {
        return file.size();
    }

    @Override
    public SeekableByteChannel truncate(long size) {
        throw new NonWritableChannelException();
    }

    @Override
    public boolean isOpen() {
        return file.isOpen();
    }

    @Override
    public void close() {}
}
