package io.modelstore.console.internal.alter;

import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.console.internal.http.Handler;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Request;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.page.Layout;
import io.modelstore.console.internal.undo.Step;
import io.modelstore.console.internal.undo.Task;
import io.modelstore.console.internal.undo.Tasks;
import io.modelstore.console.internal.undo.Undo;
import io.modelstore.database.Database;
import java.util.HashMap;
import java.util.Map;

/** The forms that change a table. A form that is sent gets a preview, and the preview's own form makes the change. */
public final class AlterPage implements Handler {

    private final Database database;
    private final Connections connections;
    private final Undo undo;
    private final Tasks tasks;
    private final Layout layout;

    public AlterPage(Database database, Undo undo, Tasks tasks, Layout layout) {
        this.database = database;
        this.connections = database.unwrap(Connections.class);
        this.undo = undo;
        this.tasks = tasks;
        this.layout = layout;
    }

    @Override
    public Response respond(Request request) {
        Link link = request.link();
        if (!link.get("snapshot").isEmpty()) {
            throw new Refusal(403, "A snapshot cannot be changed. Open the live database.");
        }
        if (!request.isWrite()) {
            Map<String, Object> content = new HashMap<>();
            undo.find(link.get("done")).ifPresent(step -> content.put("done", step));
            return page(200, Subject.of(database, link.get("name")), link.to("alter"), content);
        }
        Link form = request.form().with("name", link.get("name"));
        if (form.get("confirmed").isEmpty()) {
            return tasks.run("Preview a change to " + form.get("name"), form, task -> preview(form, task));
        }
        return tasks.run("Change " + form.get("name"), form, task -> apply(form, task));
    }

    private Response preview(Link form, Task task) {
        task.announce("Reading every row, to see what would be lost. Nothing is changed yet");
        return connections.read(session -> {
            Subject subject = subjectOf(form);
            Change change;
            try {
                change = changeIn(subject, form);
            } catch (Refusal e) {
                return page(e.status, subject, form, Map.of("error", String.valueOf(e.getMessage())));
            }
            Preview preview = task.stoppably(session, () -> Preview.of(subject, change, session));
            int status = preview.obstacles().isEmpty() ? 200 : 409;
            return page(status, subject, form, Map.of("preview", preview, "fields", form.parameters()));
        });
    }

    private Response apply(Link form, Task task) {
        Change change = connections.read(session -> {
            Subject subject = subjectOf(form);
            Change asked = changeIn(subject, form);
            Preview.requireNothingBreaks(subject, asked, session);
            return asked;
        });
        task.announce("Copying the database, so that this can be undone");
        Step step = undo.change(
                change.description(),
                () -> connections.write(session -> {
                    // Again, now that nobody else can write.
                    Subject.requireSchema(database, form.get("schema"));
                    task.announce(change.description());
                    return task.stoppably(session, () -> {
                        change.apply(database);
                        return true;
                    });
                }));
        return Response.redirect(form.to("alter").plus("name", form.get("name")).plus("done", step.number()));
    }

    private Subject subjectOf(Link form) {
        Subject subject = Subject.of(database, form.get("name"));
        Subject.requireSchema(database, form.get("schema"));
        return subject;
    }

    private static Change changeIn(Subject subject, Link form) {
        return switch (form.get("action")) {
            case "columns" -> new ColumnsChange(subject, form);
            case "index" -> IndexChanges.add(subject, form);
            case "dropIndex" -> IndexChanges.drop(subject, form);
            case "foreignKey" -> ForeignKeyChanges.add(subject, form);
            case "dropForeignKey" -> ForeignKeyChanges.drop(subject, form);
            case "search" -> IndexChanges.addSearch(subject, form);
            case "dropSearch" -> IndexChanges.dropSearch(subject);
            case "extract" -> new ExtractChange(subject, form);
            default -> throw new Refusal(400, "The form names no change. Use one of the page's forms.");
        };
    }

    private Response page(int status, Subject subject, Link form, Map<String, Object> content) {
        Map<String, Object> model = AlterForms.model(subject, form);
        model.putAll(content);
        model.put("title", "Change " + subject.name);
        model.put("table", subject.name);
        model.put("here", form.to("alter").plus("name", subject.name));
        model.put("tableLink", form.to("table").plus("name", subject.name));
        return layout.page(status, "alter", form, model);
    }
}
