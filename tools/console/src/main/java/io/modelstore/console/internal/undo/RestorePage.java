package io.modelstore.console.internal.undo;

import io.modelstore.console.internal.http.Handler;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Request;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.page.Layout;
import io.modelstore.console.internal.page.SnapshotPages;
import io.modelstore.failsafe.Snapshot;
import io.modelstore.failsafe.Snapshots;
import java.util.Map;

/** Asks whether a failure snapshot is to replace the live database, and restores it. */
public final class RestorePage implements Handler {

    private final Snapshots snapshots;
    private final Undo undo;
    private final Tasks tasks;
    private final Layout layout;

    public RestorePage(Snapshots snapshots, Undo undo, Tasks tasks, Layout layout) {
        this.snapshots = snapshots;
        this.undo = undo;
        this.tasks = tasks;
        this.layout = layout;
    }

    @Override
    public Response respond(Request request) {
        Link link = request.link();
        String name = link.get("from");
        Snapshot snapshot = SnapshotPages.named(snapshots, name);
        if (snapshot.partial()) {
            throw new Refusal(
                    409,
                    name + " is a partial snapshot: it holds only the rows that one failing call used, so restoring it"
                            + " would delete all others. Browse it, and copy what you need.");
        }
        if (!request.isWrite()) {
            return ask(link, snapshot);
        }
        // A name comes into use again once its snapshot has been deleted.
        Link form = request.form();
        if (!form.get("confirmed").equals(snapshot.time().toString())) {
            throw new Refusal(409, "This snapshot was not confirmed. Open it, and choose to restore it again.");
        }
        String description = "Restore the snapshot " + name;
        return tasks.run(description, form.plus("from", name), task -> {
            task.announce("Keeping a copy of the database, and loading the snapshot");
            return UndoPage.showDone(link, undo.restore(description, snapshot.file()));
        });
    }

    private Response ask(Link link, Snapshot snapshot) {
        Map<String, Object> model = Map.of(
                "title",
                "Restore " + SnapshotPages.nameOf(snapshot) + "?",
                "failure",
                snapshot,
                "taken",
                SnapshotPages.TIME.format(snapshot.time()),
                "differencesLink",
                link.to("failure").with("snapshot", link.get("from")),
                "here",
                link);
        return layout.page(200, "restore", link, model);
    }
}
