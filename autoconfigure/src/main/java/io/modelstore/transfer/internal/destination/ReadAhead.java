package io.modelstore.transfer.internal.destination;

import io.modelstore.internal.value.RowSize;
import io.modelstore.transfer.internal.source.Progress;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads a file's next rows on a second thread while the caller writes the last ones. The caller meets rows, progress
 * and a failure on its own thread, and a failure only after the rows before it. A small file starts no thread.
 */
final class ReadAhead implements Iterator<@Nullable Object[]>, AutoCloseable {

    private static final int CHUNK_ROWS = 2048;
    private static final long CHUNK_SIZE = 1 << 20;

    /** Some rows, and what came with them. */
    private static final class Chunk {
        final List<@Nullable Object[]> rows = new ArrayList<>();
        final List<Runnable> afterRows = new ArrayList<>();
        long size;
        boolean last;
    }

    private final Iterator<@Nullable Object[]> source;
    private final ExecutorService reader = Executors.newSingleThreadExecutor(ReadAhead::newThread);
    private Chunk filling = new Chunk();
    private Chunk current = new Chunk();
    private int position;
    private @Nullable CompletableFuture<Chunk> coming;

    ReadAhead(Function<Progress, Iterator<@Nullable Object[]>> rows, Progress progress) {
        source = rows.apply((count, fraction) -> filling.afterRows.add(() -> progress.advanced(count, fraction)));
    }

    private static Thread newThread(Runnable work) {
        Thread thread = new Thread(work, "modelstore-import");
        thread.setDaemon(true);
        return thread;
    }

    @Override
    public boolean hasNext() {
        while (position == current.rows.size()) {
            current.afterRows.forEach(Runnable::run);
            current.afterRows.clear();
            if (current.last) {
                return false;
            }
            advance();
        }
        return true;
    }

    @Override
    public @Nullable Object[] next() {
        if (!hasNext()) {
            throw new NoSuchElementException();
        }
        return current.rows.get(position++);
    }

    private void advance() {
        current.rows.clear();
        position = 0;
        // An interrupt ends an import by closing the file, which happens only if the interrupted thread reads it.
        boolean interrupted = Thread.currentThread().isInterrupted();
        current = coming == null ? read() : coming.join();
        coming = null;
        // Memory may not hold a second giant row beside the first.
        boolean giant = current.size > 2 * CHUNK_SIZE;
        if (!current.last && !giant && !interrupted) {
            coming = CompletableFuture.supplyAsync(this::read, reader);
        }
    }

    private Chunk read() {
        Chunk chunk = new Chunk();
        filling = chunk;
        try {
            while (chunk.rows.size() < CHUNK_ROWS && chunk.size < CHUNK_SIZE) {
                if (!source.hasNext()) {
                    chunk.last = true;
                    break;
                }
                @Nullable Object[] row = source.next();
                chunk.rows.add(row);
                chunk.size += RowSize.of(row);
            }
        } catch (RuntimeException | Error failure) {
            chunk.last = true;
            chunk.afterRows.add(() -> {
                throw failure;
            });
        }
        return chunk;
    }

    /** Waits for the second thread, so that the file can be read again or closed. */
    @Override
    public void close() {
        reader.shutdown();
        if (coming != null) {
            coming.join();
        }
    }
}
