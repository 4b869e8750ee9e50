package io.modelstore.console.internal.edit;

import io.modelstore.connection.internal.Session;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Request;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.page.Layout;
import io.modelstore.console.internal.read.Filter;
import io.modelstore.console.internal.read.ModelTables;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.console.internal.read.Selection;
import io.modelstore.database.Database;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The pages that add, edit and delete a row. */
public final class EditPages {

    private final Database database;
    private final Sandbox sandbox;
    private final Layout layout;

    public EditPages(Database database, Layout layout) {
        this.database = database;
        this.sandbox = new Sandbox(database);
        this.layout = layout;
    }

    /** What the page of a table or a row needs to lead here. Nothing, if no row of it can be written. */
    public Map<String, Object> links(Link link) {
        if (!link.get("snapshot").isEmpty()
                || new RowWriter(database, link.get("name")).obstacle().isPresent()) {
            return Map.of();
        }
        return Map.of(
                "addRowLink", link.to("add-row").plus("name", link.get("name")),
                "editRowLink", new Link("edit-row", link.parameters()),
                "deleteRowLink", new Link("delete-row", link.parameters()));
    }

    public Response add(Request request) {
        return form(request, writerFor(request.link()), null);
    }

    public Response edit(Request request) {
        RowWriter writer = writerFor(request.link());
        return form(request, writer, writer.find(keyIn(request.link())));
    }

    /** A form that is refused comes back with all that was typed into it. */
    private Response form(Request request, RowWriter writer, @Nullable StoredRow row) {
        Link link = request.link();
        RowForm form = new RowForm(sandbox, link.get("name"), row);
        Map<String, Object> model = modelOf(link, row);
        int status = 200;
        if (request.isWrite()) {
            Link sent = request.form();
            String fingerprint = sent.get("fingerprint");
            model.put("fingerprint", fingerprint);
            try {
                if (form.read(sent)) {
                    return Response.redirect(addressOf(link, save(writer, row, form, fingerprint)));
                }
            } catch (Refusal e) {
                status = e.status == Refusals.STALE ? 409 : e.status;
                model.put("error", String.valueOf(e.getMessage()));
                if (e.status == Refusals.STALE) {
                    model.put("stale", true);
                    form.showDifferences();
                }
            }
        }
        model.put("fields", form.shown());
        return layout.page(status, "edit-row", link, model);
    }

    private static StoredRow save(RowWriter writer, @Nullable StoredRow row, RowForm form, String fingerprint) {
        if (row == null) {
            return writer.insert(List.of(form.values())).get(0);
        }
        // The form has told its changes by this row, so this must be the one that the user saw.
        if (!fingerprint.equals(row.fingerprint())) {
            throw Refusals.stale();
        }
        return writer.update(row.key(), form.values(), fingerprint);
    }

    public Response delete(Request request) {
        Link link = request.link();
        RowWriter writer = writerFor(link);
        StoredRow row = writer.find(keyIn(link));
        Map<String, Object> model = modelOf(link, row);
        int status = 200;
        if (request.isWrite()) {
            try {
                writer.delete(row.key(), request.form().get("fingerprint"));
                return Response.redirect(link.to("table").plus("name", link.get("name")));
            } catch (Refusal e) {
                status = e.status == Refusals.STALE ? 409 : e.status;
                model.put("error", String.valueOf(e.getMessage()));
            }
        }
        model.putAll(database.unwrap(Connections.class).read(session -> effectsOf(session, link.get("name"), row)));
        model.put(
                "fields",
                database.table(link.get("name")).columns().stream()
                        .map(column -> new FormField(0, column, row))
                        .toList());
        return layout.page(status, "delete-row", link, model);
    }

    private Map<String, Object> effectsOf(Session session, String table, StoredRow row) {
        DeleteEffects finder = new DeleteEffects(sandbox, new Catalog(database, session));
        List<DeleteEffects.Effect> effects = finder.of(table, row);
        List<String> triggers = database.table(table).triggers().stream()
                .filter(trigger -> !ModelTables.isInternal(trigger.name()))
                .filter(trigger -> trigger.sql().matches("(?is).*\\bdelete\\s+on\\b.*"))
                .map(trigger -> trigger.name())
                .toList();
        return Map.of(
                "effects",
                effects,
                "complete",
                finder.isComplete,
                "blocked",
                finder.isComplete && effects.stream().anyMatch(DeleteEffects.Effect::blocks),
                "triggers",
                String.join(", ", triggers));
    }

    private RowWriter writerFor(Link link) {
        if (!link.get("snapshot").isEmpty()) {
            throw new Refusal(Refusals.NOT_WRITABLE, "A snapshot cannot be changed. Go to the live database.");
        }
        RowWriter writer = new RowWriter(database, link.get("name"));
        Optional<Refusal> obstacle = writer.obstacle();
        if (obstacle.isPresent()) {
            throw obstacle.get();
        }
        return writer;
    }

    private Map<String, @Nullable Object> keyIn(Link link) {
        return RowWriter.keyOf(new Selection(sandbox, link).filters);
    }

    private static Map<String, Object> modelOf(Link link, @Nullable StoredRow row) {
        Link table = link.to("table").plus("name", link.get("name"));
        Map<String, Object> model = new HashMap<>();
        model.put("title", link.get("name"));
        model.put("tableLink", table);
        model.put("action", link);
        model.put("isNew", row == null);
        model.put("error", "");
        model.put("stale", false);
        model.put("backLink", row == null ? table : addressOf(link, row));
        model.put("fingerprint", row == null ? "" : row.fingerprint());
        return model;
    }

    private static Link addressOf(Link link, StoredRow row) {
        List<Filter> key = new ArrayList<>();
        row.key().forEach((column, value) -> key.add(Filter.equalTo(column, value)));
        return Filter.added(link.to("row").plus("name", link.get("name")), key);
    }
}
