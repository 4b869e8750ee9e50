package io.modelstore.console.internal.page;

import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.read.Effort;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** A page that is being made on a thread of its own, and may outlast the request for it. */
public final class SlowPage {

    private static final Duration BETWEEN_LOOKS = Duration.ofMillis(10);

    final Effort effort = new Effort();

    private final CompletableFuture<Response> answer = new CompletableFuture<>();
    private final long start = System.nanoTime();
    private volatile long lastAsked = start;
    private volatile long end;
    private volatile @Nullable Response draft;

    SlowPage() {}

    /** Offers what has been found so far, to be shown until the page is done. */
    void offer(Response soFar) {
        draft = soFar;
    }

    Optional<Response> draft() {
        return Optional.ofNullable(draft);
    }

    void finish(Response response) {
        end = System.nanoTime();
        answer.complete(response);
    }

    /**
     * The page, if it is done in time. One that reads few rows of a small database is always waited for, since only a
     * busy machine or a JVM that has just started can delay it. In a large file, even few rows may wait for the disk.
     */
    Optional<Response> await(Duration patience, boolean isLargeFile) {
        lastAsked = System.nanoTime();
        Optional<Response> response = answerWithin(patience);
        while (response.isEmpty() && !isLargeFile && !effort.isLarge()) {
            response = answerWithin(BETWEEN_LOOKS);
        }
        return response;
    }

    private Optional<Response> answerWithin(Duration time) {
        return answer.thenApply(Optional::of)
                .completeOnTimeout(Optional.empty(), time.toMillis(), TimeUnit.MILLISECONDS)
                .join();
    }

    boolean isRunning() {
        return !answer.isDone();
    }

    boolean isDoneFor(Duration time) {
        return answer.isDone() && System.nanoTime() - end > time.toNanos();
    }

    boolean isUnaskedFor(Duration time) {
        return System.nanoTime() - lastAsked > time.toNanos();
    }

    long seconds() {
        return Duration.ofNanos(System.nanoTime() - start).toSeconds();
    }
}
