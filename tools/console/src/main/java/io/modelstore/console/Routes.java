package io.modelstore.console;

import io.modelstore.connection.ConnectionSettings;
import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshot;
import io.modelstore.failsafe.Snapshots;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.dao.DataAccessException;

/** Picks the page and the database that a link asks for. */
final class Routes {

    private final Database live;
    private final Snapshots snapshots;
    private final Templates templates = new Templates();

    Routes(Database live, Snapshots snapshots) {
        this.live = live;
        this.snapshots = snapshots;
    }

    Response respond(Link link) {
        try {
            if (link.page().equals("style.css")) {
                return Response.text(200, "text/css", Templates.resource("style.css"));
            }
            if (link.get("snapshot").isEmpty()) {
                return respond(link, new Sandbox(live), null);
            }
            // Matched against the list, so that the parameter can never name a path.
            Snapshot snapshot = snapshots.list().stream()
                    .filter(each -> SnapshotPages.nameOf(each).equals(link.get("snapshot")))
                    .findFirst()
                    .orElseThrow(() ->
                            new Refusal(404, "There is no such snapshot. Older ones are deleted as new ones come."));
            try (Database copy =
                    Database.open(snapshot.file(), ConnectionSettings.defaults().readOnly(true))) {
                return respond(link, new Sandbox(copy), snapshot);
            }
        } catch (Refusal e) {
            return errorPage(e.status, link, e);
        } catch (DataAccessException e) {
            return errorPage(400, link, e);
        }
    }

    private Response errorPage(int status, Link link, RuntimeException failure) {
        Map<String, Object> model = Map.of("title", "That did not work", "error", String.valueOf(failure.getMessage()));
        return page(status, "error", link, model);
    }

    private Response respond(Link link, Sandbox sandbox, @Nullable Snapshot snapshot) {
        if (!link.get("format").isEmpty()) {
            return download(link, sandbox, snapshot);
        }
        return switch (link.page()) {
            case "" -> page(200, "overview", link, new OverviewPage(sandbox, link).model(databaseName()));
            case "table" -> page(200, "table", link, new RowPages(sandbox, link, new Selection(sandbox, link)).table());
            case "row" -> page(200, "row", link, new RowPages(sandbox, link, new Selection(sandbox, link)).row());
            case "sql" -> page(200, "sql", link, SqlPage.model(sandbox, link));
            case "snapshots" -> page(200, "snapshots", link, SnapshotPages.list(snapshots.list(), link));
            case "failure" ->
                page(200, "failure", link, SnapshotPages.failure(chosen(snapshot), sandbox, new Sandbox(live)));
            default -> throw noSuchPage();
        };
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
            case "snapshots" ->
                Download.of(taker -> SnapshotPages.downloadList(snapshots.list(), taker), "snapshots", format);
            case "failure" ->
                Download.of(
                        taker -> SnapshotPages.downloadDifferences(sandbox, new Sandbox(live), taker),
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

    private Response page(int status, String template, Link link, Map<String, Object> content) {
        Map<String, Object> model = new HashMap<>(content);
        model.put("database", databaseName());
        model.put("snapshot", link.get("snapshot"));
        model.put("tablesLink", link.to(""));
        model.put("sqlLink", link.to("sql"));
        model.put("failureLink", link.to("failure"));
        model.put("csvLink", link.with("format", "csv"));
        model.put("jsonLink", link.with("format", "json"));
        return Response.text(status, "text/html", templates.render(template, model));
    }

    private String databaseName() {
        return live.file().map(file -> String.valueOf(file.getFileName())).orElse("In memory");
    }
}
