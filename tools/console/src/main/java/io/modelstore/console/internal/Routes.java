package io.modelstore.console.internal;

import io.modelstore.console.internal.alter.AlterPage;
import io.modelstore.console.internal.api.Api;
import io.modelstore.console.internal.edit.EditPages;
import io.modelstore.console.internal.http.Handler;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Origins;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Request;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.page.Layout;
import io.modelstore.console.internal.page.ReadPages;
import io.modelstore.console.internal.page.SlowPages;
import io.modelstore.console.internal.undo.RestorePage;
import io.modelstore.console.internal.undo.Tasks;
import io.modelstore.console.internal.undo.Undo;
import io.modelstore.console.internal.undo.UndoPage;
import io.modelstore.console.internal.upload.UploadPages;
import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshots;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/** Picks the handler that a request asks for, and lets a write through only where the console may write. */
public final class Routes implements Handler, AutoCloseable {

    private final Api api;
    private final Layout layout;
    private final ReadPages readPages;
    private final SlowPages slowPages;
    /** By page: a GET shows its form, and a POST does the work. A console that only reads has none. */
    private final Map<String, Handler> writePages = new HashMap<>();

    private final List<Runnable> cleanUps = new ArrayList<>();

    /** There is no live database for a store on PostgreSQL. */
    public Routes(@Nullable Database live, Snapshots snapshots, boolean writable) {
        this.api = new Api(live, snapshots, writable);
        this.layout = new Layout(live, writable);
        this.readPages = new ReadPages(live, snapshots, layout);
        this.slowPages = new SlowPages(live, layout);
        cleanUps.add(slowPages::close);
        if (writable && live != null) {
            addRowPages(new EditPages(live, layout));
            addUndoablePages(live, snapshots);
        }
    }

    private void addRowPages(EditPages pages) {
        writePages.put("add-row", pages::add);
        writePages.put("edit-row", pages::edit);
        writePages.put("delete-row", pages::delete);
        layout.addTo("table", pages::links);
        layout.addTo("row", pages::links);
    }

    private void addUndoablePages(Database live, Snapshots snapshots) {
        Undo undo = new Undo(live);
        Tasks tasks = new Tasks(layout);
        UploadPages uploads = new UploadPages(live, undo, layout);
        cleanUps.add(uploads::close);
        writePages.put("upload", uploads::upload);
        writePages.put("import", uploads::follow);
        layout.addTo("table", uploads::report);
        cleanUps.add(tasks::close);
        cleanUps.add(undo::close);
        writePages.put("alter", new AlterPage(live, undo, tasks, layout));
        writePages.put("task", tasks);
        writePages.put("undo", new UndoPage(undo, tasks, layout));
        writePages.put("restore", new RestorePage(snapshots, undo, tasks, layout));
    }

    @Override
    public void close() {
        cleanUps.forEach(Runnable::run);
    }

    @Override
    public Response respond(Request request) {
        if (Api.owns(request.link())) {
            return api.respond(request);
        }
        return orError(request.link(), () -> page(request));
    }

    private Response page(Request request) {
        Handler writePage = writePages.get(request.link().page());
        if (writePage == null) {
            return request.isWrite() ? onlyReads() : read(request);
        }
        if (request.isWrite()) {
            Origins.requireOwn(request);
            requirePost(request);
            slowPages.forgetAll();
        }
        return writePage.respond(request);
    }

    private Response read(Request request) {
        Link link = request.link();
        // A script would take a page that reloads itself for the answer.
        if (!request.isFromBrowser() || !ReadPages.isPage(link)) {
            return readPages.respond(link);
        }
        return slowPages.respond(link, progress -> orError(link, () -> readPages.respond(link, progress)));
    }

    private Response orError(Link link, Supplier<Response> page) {
        try {
            return page.get();
        } catch (Refusal e) {
            return layout.error(e.status, link, e);
        } catch (DataAccessException e) {
            return layout.error(400, link, e);
        } catch (RuntimeException | VirtualMachineError | LinkageError e) {
            return layout.error(500, link, Refusal.unexpected(e));
        }
    }

    private static Response onlyReads() {
        return Response.text(405, "text/plain", "This address only reads. Use GET.");
    }

    private static void requirePost(Request request) {
        if (!request.method().equals("POST")) {
            throw new Refusal(405, "This page takes a form. Use POST.");
        }
    }
}
