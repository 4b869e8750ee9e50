package io.modelstore.console.internal.upload;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Request;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.page.Layout;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.undo.Undo;
import io.modelstore.database.Database;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The page that takes a file, and the one that follows it from its preview to its table. */
public final class UploadPages implements AutoCloseable {

    private static final Duration PATIENCE = Duration.ofMillis(300);

    private final Database database;
    private final Undo undo;
    private final Layout layout;
    private final Uploads uploads = new Uploads();

    public UploadPages(Database database, Undo undo, Layout layout) {
        this.database = database;
        this.undo = undo;
        this.layout = layout;
    }

    /** The parameter {@code name} names an existing table for the rows. */
    public Response upload(Request request) {
        Link link = request.link();
        if (!request.isWrite()) {
            return uploadForm(200, link, "");
        }
        try {
            String id = uploads.add(new Upload(database, undo, ScratchFile.receive(request)), link.get("name"));
            return Response.redirect(link.to("import").with("upload", id));
        } catch (Refusal e) {
            return uploadForm(e.status, link, String.valueOf(e.getMessage()));
        }
    }

    private Response uploadForm(int status, Link link, String error) {
        Map<String, Object> model = Map.of(
                "title",
                "Upload a file",
                "action",
                link,
                "table",
                link.get("name"),
                "megabytes",
                ScratchFile.MOST_MEGABYTES,
                "error",
                error);
        return layout.page(status, "upload", link, model);
    }

    /** The preview, the progress or the way to the table, as the upload stands. */
    public Response follow(Request request) {
        Link link = request.link();
        Upload upload = uploads.find(link.get("upload"))
                .orElseThrow(() -> new Refusal(
                        404,
                        "This upload is gone. The last " + Uploads.KEPT + " are kept, for an hour each. Upload the file"
                                + " again."));
        if (request.isWrite()) {
            return act(upload, link, request.form());
        }
        Upload.State state = upload.stateAfter(PATIENCE);
        if (state instanceof Upload.Imported imported) {
            String table = imported.report().table();
            return Response.redirect(link.to("table").with("name", table).with("imported", link.get("upload")));
        }
        if (state instanceof Upload.Previewed previewed) {
            return layout.page(200, "preview", link, new PreviewForm(previewed).model(upload.file, link));
        }
        return reloading(layout.page(200, "progress", link, progress(upload.file, state, link)));
    }

    private static Response reloading(Response page) {
        Map<String, String> headers = new HashMap<>(page.headers());
        headers.put("Refresh", "1");
        return new Response(page.status(), headers, page.body());
    }

    private Response act(Upload upload, Link link, Link form) {
        switch (form.get("action")) {
            case "discard" -> {
                uploads.discard(link.get("upload"));
                return Response.redirect(link.to("upload"));
            }
            case "stop" -> upload.stopImport();
            default -> upload.submit(form);
        }
        return Response.redirect(link);
    }

    private static Map<String, Object> progress(ScratchFile file, Upload.State state, Link link) {
        Map<String, Object> model = new HashMap<>();
        model.put("action", link);
        model.put("isImport", state instanceof Upload.Importing);
        if (!(state instanceof Upload.Importing importing)) {
            model.put("title", "Reading " + file.name());
            model.put("stage", "Finding the columns and their types");
            return model;
        }
        ImportJob.Progress progress = importing.job().progress();
        model.put("title", "Importing " + file.name());
        model.put("stage", importing.job().isStopped() ? "Stopping" : progress.stage());
        if (progress.rows() > 0) {
            model.put("percent", String.valueOf((int) (100 * progress.fraction())));
            model.put("rows", Cell.rows(Optional.of(progress.rows())));
        }
        return model;
    }

    /** What the table's page says when an import has led there; not again once the user sorts, searches or pages. */
    public Map<String, Object> report(Link link) {
        if (!link.without("name", "imported").parameters().isEmpty()) {
            return Map.of();
        }
        Upload.State state = uploads.find(link.get("imported"))
                .map(upload -> upload.stateAfter(Duration.ZERO))
                .orElse(null);
        if (!(state instanceof Upload.Imported imported)) {
            return Map.of();
        }
        ImportJob.Report report = imported.report();
        String summary = "Imported " + Cell.rows(Optional.of(report.rows())) + " from " + report.fileName() + ".";
        List<String> notices =
                report.notices().stream().map(ReadOptions::inWordsOfTheForm).toList();
        return Map.of("imported", Map.of("summary", summary, "notices", notices, "undoStep", report.undoStep()));
    }

    /** Rolls back the imports that are running, and deletes the files. */
    @Override
    public void close() {
        uploads.close();
    }
}
