package io.modelstore.console.internal.diagram;

import io.modelstore.console.internal.http.Link;
import io.modelstore.database.Database;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.springframework.dao.DataAccessException;
import org.springframework.util.ConcurrentLruCache;

/** A database's diagram. It is laid out in the background and once for a schema, since that can take seconds. */
public final class Diagram {

    private static final int MOST_KEYS = 1000;
    private static final int SCHEMAS_KEPT = 16;

    /** Its one thread ends when there is nothing to do, so it needs no closing. */
    private static final ExecutorService BACKGROUND =
            new ThreadPoolExecutor(0, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), Diagram::daemon);

    private static final ConcurrentLruCache<KeyGraph, Future<Drawing>> DRAWINGS =
            new ConcurrentLruCache<>(SCHEMAS_KEPT, graph -> BACKGROUND.submit(() -> Drawing.of(graph)));

    private record LinkedBox(Drawing.Box box, Link href) {}

    private final KeyGraph graph;

    /** Starts the layout, unless there is one already. */
    public Diagram(Database database) {
        graph = KeyGraph.of(database);
        if (isDrawn()) {
            Future<Drawing> unused = DRAWINGS.get(graph);
        }
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "modelstore-console-diagram");
        thread.setDaemon(true);
        return thread;
    }

    /** Gets a layout under way before the first page asks for it, since loading the library takes about a second. */
    public static void warmUp(Database database) {
        // Also for a store whose tables do not exist yet.
        Future<Drawing> unused = DRAWINGS.get(new KeyGraph(List.of(new KeyGraph.Key("a", "b", "c"))));
        try {
            new Diagram(database);
        } catch (DataAccessException e) {
            // The first page will say what is wrong with the database.
        }
    }

    private boolean isDrawn() {
        return !graph.keys().isEmpty() && graph.keys().size() <= MOST_KEYS;
    }

    /** For the template: the drawing, or why there is none. Empty if there are no foreign keys. */
    public Map<String, Object> model(Link link, Duration wait) {
        if (graph.keys().isEmpty()) {
            return Map.of();
        }
        if (!isDrawn()) {
            return note("A diagram of more than " + MOST_KEYS + " foreign keys is not drawn. The schema lists them.");
        }
        try {
            Drawing drawing = DRAWINGS.get(graph).get(wait.toNanos(), TimeUnit.NANOSECONDS);
            List<LinkedBox> boxes = drawing.boxes().stream()
                    .map(box -> new LinkedBox(box, link.to("table").plus("name", box.table())))
                    .toList();
            return Map.of("diagram", Map.of("drawing", drawing, "linkedBoxes", boxes));
        } catch (TimeoutException e) {
            return Map.of("diagram", Map.of("pending", true));
        } catch (ExecutionException e) {
            return note("The diagram could not be laid out: " + e.getCause());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return Map.of();
        }
    }

    private static Map<String, Object> note(String text) {
        return Map.of("diagram", Map.of("diagramNote", text));
    }
}
