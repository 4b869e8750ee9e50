package io.modelstore.console.internal.undo;

import io.modelstore.console.internal.http.Handler;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Request;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.page.Layout;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.dao.DataAccessException;

/** Runs work on a thread of its own. Quick work answers at once; otherwise a page reloads until it is done. */
public final class Tasks implements Handler, AutoCloseable {

    private static final Log LOG = LogFactory.getLog(Tasks.class);
    private static final int PATIENCE_MILLIS = 300;
    private static final int MOST_RUNNING = 3;
    private static final int ANSWERS_KEPT = 20;

    private final Layout layout;
    private final NavigableMap<Integer, Task> byNumber = new TreeMap<>();
    /** By the form that started them, so that a double click starts one. */
    private final Map<Link, Integer> running = new HashMap<>();

    public Tasks(Layout layout) {
        this.layout = layout;
    }

    /** Gives the work's answer, or sends the browser to the page that waits for it. */
    public Response run(String title, Link form, Function<Task, Response> work) {
        int number = start(title, form, work);
        return answerOf(find(number))
                .orElseGet(() -> Response.redirect(form.to("task").plus("number", number)));
    }

    private synchronized int start(String title, Link form, Function<Task, Response> work) {
        Integer same = running.get(form);
        if (same != null) {
            return same;
        }
        if (running.size() >= MOST_RUNNING) {
            throw new Refusal(429, MOST_RUNNING + " changes or previews are under way. Wait for one, and try again.");
        }
        int number = byNumber.isEmpty() ? 1 : byNumber.lastKey() + 1;
        byNumber.headMap(number - ANSWERS_KEPT).values().removeIf(old -> old.answer.isDone());
        Task task = new Task(title);
        byNumber.put(number, task);
        running.put(form, number);
        new Thread(() -> finish(task, form, attempt(task, form, work)), "modelstore-console-task").start();
        return number;
    }

    private Response attempt(Task task, Link form, Function<Task, Response> work) {
        try {
            return work.apply(task);
        } catch (Refusal e) {
            return layout.error(e.status, form, e);
        } catch (DataAccessException e) {
            return layout.error(400, form, e);
        } catch (RuntimeException | Error e) {
            LOG.error(task.title + " failed", e);
            return layout.error(500, form, new Refusal(500, task.title + " failed: " + e + ". The log has more."));
        }
    }

    private synchronized void finish(Task task, Link form, Response answer) {
        running.remove(form);
        task.answer.complete(answer);
    }

    /** The waiting page. It reads nothing from the database, which the work may hold. A POST stops the work. */
    @Override
    public Response respond(Request request) {
        Link link = request.link();
        String number = link.get("number");
        Task task = find(number.matches("\\d{1,9}") ? Integer.parseInt(number) : 0);
        if (request.isWrite()) {
            task.stop();
            return Response.redirect(link);
        }
        return answerOf(task).orElseGet(() -> waiting(task, link));
    }

    private Response waiting(Task task, Link link) {
        Map<String, Object> model = Map.of(
                "title", task.title,
                "stage", task.stage(),
                "seconds", task.seconds(),
                "canStop", task.canStop(),
                "here", link);
        Response page = layout.page(200, "task", link, model);
        Map<String, String> headers = new HashMap<>(page.headers());
        headers.put("Refresh", "1");
        return new Response(page.status(), headers, page.body());
    }

    private synchronized Task find(int number) {
        Task task = byNumber.get(number);
        if (task == null) {
            throw new Refusal(404, "This work is no longer known. The page Changes lists what was done.");
        }
        return task;
    }

    private static Optional<Response> answerOf(Task task) {
        return task.answer
                .thenApply(Optional::of)
                .completeOnTimeout(Optional.empty(), PATIENCE_MILLIS, TimeUnit.MILLISECONDS)
                .join();
    }

    /** Stops what can be stopped, which is then rolled back. */
    @Override
    public synchronized void close() {
        byNumber.values().forEach(Task::stop);
    }
}
