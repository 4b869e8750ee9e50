package io.modelstore.console.internal.page;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Response;
import io.modelstore.database.Database;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Answers for a page in time, however many rows it has to read. One that is late goes on in the background, and its
 * address gives a page that reloads until it is done.
 */
public final class SlowPages implements AutoCloseable {

    private static final int ACCEPTED = 202;
    private static final int MOST_RUNNING = 2;
    private static final long SMALL_FILE_BYTES = 16 << 20;
    private static final Duration PATIENCE = Duration.ofMillis(400);

    /** A browser that still shows the waiting page asks more often than this. */
    private static final Duration LEFT_AFTER = Duration.ofSeconds(3);

    /** The rows may change, so a page that nobody fetches is soon of no use. This also keeps such pages few. */
    private static final Duration KEPT_FOR = Duration.ofSeconds(10);

    private final @Nullable Database live;
    private final Layout layout;
    private final Map<Link, SlowPage> late = new HashMap<>();
    private boolean isClosed;

    public SlowPages(@Nullable Database live, Layout layout) {
        this.live = live;
        this.layout = layout;
    }

    /** The work must give a page for its failures too. */
    public Response respond(Link link, Function<SlowPage, Response> work) {
        SlowPage page = find(link).orElseGet(() -> start(work));
        Optional<Response> answer = page.await(PATIENCE, isLargeFile());
        // A page that was stopped ends in an error, or in too few rows. Its reload starts it again.
        if (answer.isPresent() && !page.effort.isStopped()) {
            forget(link, page);
            return answer.get();
        }
        boolean goesOn = keep(link, page);
        if (!goesOn) {
            page.effort.stop();
        }
        Response shown = page.draft().orElseGet(() -> waiting(link, page, goesOn));
        // Most sorts end within a second or two, and should not wait for a pause between reloads.
        boolean endsSoon = goesOn && page.draft().isEmpty() && page.seconds() < 2;
        return new Response(ACCEPTED, shown.headers(), shown.body()).withHeader("Refresh", endsSoon ? "0" : "1");
    }

    private boolean isLargeFile() {
        return live != null
                && live.file()
                        .filter(file -> file.toFile().length() > SMALL_FILE_BYTES)
                        .isPresent();
    }

    private synchronized Optional<SlowPage> find(Link link) {
        late.values().removeIf(page -> page.isDoneFor(KEPT_FOR));
        return Optional.ofNullable(late.get(link));
    }

    private static SlowPage start(Function<SlowPage, Response> work) {
        SlowPage page = new SlowPage();
        Thread thread = new Thread(() -> make(page, work), "modelstore-console-page");
        thread.setDaemon(true);
        thread.start();
        return page;
    }

    private static void make(SlowPage page, Function<SlowPage, Response> work) {
        Response response = Response.text(500, "text/plain", "The console failed unexpectedly. Its log has more.");
        try {
            response = work.apply(page);
        } finally {
            page.finish(response);
        }
    }

    /** False if there is no room for it. Pages that their users have left make room. */
    private synchronized boolean keep(Link link, SlowPage page) {
        if (late.containsKey(link)) {
            return page.equals(late.get(link));
        }
        if (!hasRoom()) {
            Map.copyOf(late).forEach((address, other) -> {
                if (other.isRunning() && other.isUnaskedFor(LEFT_AFTER)) {
                    other.effort.stop();
                    late.remove(address);
                }
            });
        }
        if (isClosed || !hasRoom() || page.effort.isStopped()) {
            return false;
        }
        late.put(link, page);
        return true;
    }

    private boolean hasRoom() {
        return late.values().stream().filter(SlowPage::isRunning).count() < MOST_RUNNING;
    }

    private synchronized void forget(Link link, SlowPage page) {
        late.remove(link, page);
    }

    private Response waiting(Link link, SlowPage page, boolean goesOn) {
        Map<String, Object> model = Map.of(
                "title",
                link.get("sort").isEmpty() ? "Still reading" : "Still sorting by " + link.get("sort"),
                "goesOn",
                goesOn,
                "seconds",
                page.seconds(),
                "here",
                link);
        return layout.page(ACCEPTED, "waiting", link, model);
    }

    /** Has every page start afresh, so that none shows the rows from before a change. */
    public synchronized void forgetAll() {
        late.values().forEach(page -> page.effort.stop());
        late.clear();
    }

    @Override
    public synchronized void close() {
        isClosed = true;
        forgetAll();
    }
}
