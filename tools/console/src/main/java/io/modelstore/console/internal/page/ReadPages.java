package io.modelstore.console.internal.page;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.connection.internal.sqlite.backup.PartialSnapshots;
import io.modelstore.console.internal.diagram.Diagram;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.http.Templates;
import io.modelstore.console.internal.read.Query;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshot;
import io.modelstore.failsafe.Snapshots;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Picks the page and the database that a link asks for. */
public final class ReadPages {

    /** Null for a store on PostgreSQL, of which only the snapshots can be browsed. */
    private final @Nullable Database live;

    private final Snapshots snapshots;
    private final Layout layout;

    public ReadPages(@Nullable Database live, Snapshots snapshots, Layout layout) {
        this.layout = layout;
        this.live = live;
        this.snapshots = snapshots;
        if (live != null) {
            Diagram.warmUp(live);
        }
    }

    /** Whether a browser shows it as a page, and does not save it or style with it. */
    public static boolean isPage(Link link) {
        return link.get("format").isEmpty() && !link.page().equals("style.css");
    }

    /** Answers on the calling thread, however long that takes. */
    public Response respond(Link link) {
        return respond(link, new SlowPage());
    }

    public Response respond(Link link, SlowPage progress) {
        if (link.page().equals("style.css")) {
            return Response.text(200, "text/css", Templates.resource("style.css"));
        }
        if (link.get("snapshot").isEmpty()) {
            return live == null
                    ? respondWithoutDatabase(link)
                    : respond(link, new Sandbox(live, progress.effort), null, progress);
        }
        Snapshot snapshot = SnapshotPages.named(snapshots, link.get("snapshot"));
        try (Database copy =
                Database.open(snapshot.file(), ConnectionSettings.defaults().readOnly(true))) {
            return respond(link, new Sandbox(copy, progress.effort), snapshot, progress);
        }
    }

    private Response respondWithoutDatabase(Link link) {
        if (!link.page().isEmpty() && !link.page().equals("snapshots")) {
            throw new Refusal(404, "Of a store on PostgreSQL, only snapshots can be browsed. Choose one, or use psql.");
        }
        return listSnapshots(link);
    }

    private Response listSnapshots(Link link) {
        String format = link.get("format");
        if (format.isEmpty()) {
            return layout.page(200, "snapshots", link, SnapshotPages.list(snapshots.list(), link));
        }
        return Download.of(taker -> SnapshotPages.downloadList(snapshots.list(), taker), "snapshots", format);
    }

    private Response respond(Link link, Sandbox sandbox, @Nullable Snapshot snapshot, SlowPage progress) {
        if (link.page().equals("snapshots")) {
            return listSnapshots(link);
        }
        if (!link.get("format").isEmpty()) {
            return download(link, sandbox, snapshot);
        }
        Consumer<Map<String, Object>> draft = soFar -> progress.offer(render(link, sandbox, soFar));
        return render(link, sandbox, modelOf(link, sandbox, snapshot, draft));
    }

    private Response render(Link link, Sandbox sandbox, Map<String, Object> content) {
        Map<String, Object> model = new HashMap<>(content);
        // Also a snapshot that is served as the database itself.
        model.put("partial", sandbox.database.table(PartialSnapshots.TABLE).exists());
        return layout.page(200, link.page().isEmpty() ? "overview" : link.page(), link, model);
    }

    private Map<String, Object> modelOf(
            Link link, Sandbox sandbox, @Nullable Snapshot snapshot, Consumer<Map<String, Object>> draft) {
        return switch (link.page()) {
            case "" -> new OverviewPage(sandbox, link).model(layout.databaseName());
            case "table" -> new RowPages(sandbox, link, new Selection(sandbox, link)).table(draft);
            case "row" -> new RowPages(sandbox, link, new Selection(sandbox, link)).row();
            case "sql" -> SqlPage.model(sandbox, link);
            case "failure" -> SnapshotPages.failure(chosen(snapshot), comparison(chosen(snapshot), sandbox));
            default -> throw noSuchPage();
        };
    }

    private SnapshotPages.Comparison comparison(Snapshot snapshot, Sandbox opened) {
        if (live == null) {
            // A partial snapshot's bound on rows bounds this too.
            return (limit, taker) -> snapshots.differences(snapshot).forEach(taker);
        }
        return SnapshotPages.between(opened, new Sandbox(live));
    }

    private Response download(Link link, Sandbox sandbox, @Nullable Snapshot snapshot) {
        String format = link.get("format");
        return switch (link.page()) {
            case "" -> Download.of(new OverviewPage(sandbox, link)::download, "tables", format);
            case "table", "row" -> {
                Selection selection = new Selection(sandbox, link);
                Query query =
                        link.get("values").isEmpty() ? selection.select("*") : selection.tallies(link.get("values"));
                yield Download.of(sandbox, query, selection.name, format);
            }
            case "sql" -> Download.of(sandbox, Query.typed(link.get("sql")), "query", format);
            case "failure" ->
                Download.of(
                        taker -> SnapshotPages.downloadDifferences(comparison(chosen(snapshot), sandbox), taker),
                        "differences_" + SnapshotPages.nameOf(chosen(snapshot)),
                        format);
            default -> throw noSuchPage();
        };
    }

    private static Snapshot chosen(@Nullable Snapshot snapshot) {
        if (snapshot == null) {
            throw new Refusal(404, "Choose a snapshot from the list.");
        }
        return snapshot;
    }

    private static Refusal noSuchPage() {
        return new Refusal(404, "There is no such page. Start again from the tables.");
    }
}
