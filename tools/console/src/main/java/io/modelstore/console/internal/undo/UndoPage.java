package io.modelstore.console.internal.undo;

import io.modelstore.console.internal.http.Handler;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Request;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.page.Layout;
import io.modelstore.console.internal.page.SnapshotPages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lists the changes that can be undone, and undoes one. It asks first if more than that one would be taken back. */
public final class UndoPage implements Handler {

    private record Item(int number, String time, String description, String file) {

        static Item of(Step step) {
            return new Item(
                    step.number(),
                    SnapshotPages.TIME.format(step.time()),
                    step.description(),
                    step.file().toString());
        }
    }

    private final Undo undo;
    private final Tasks tasks;
    private final Layout layout;

    public UndoPage(Undo undo, Tasks tasks, Layout layout) {
        this.undo = undo;
        this.tasks = tasks;
        this.layout = layout;
    }

    @Override
    public Response respond(Request request) {
        Link link = request.link();
        if (!request.isWrite()) {
            return list(link);
        }
        Link form = request.form();
        Step step = undo.find(form.get("step"))
                .orElseThrow(() -> new Refusal(
                        404, "That change can no longer be undone. Only the last " + Undo.KEPT + " are kept."));
        boolean isConfirmed = !form.get("confirmed").isEmpty();
        return tasks.run("Undo: " + step.description(), form, task -> {
            task.announce("Keeping a copy of the database, and putting the earlier one back");
            return undo.undo(step, isConfirmed)
                    .map(done -> showDone(link, done))
                    .orElseGet(() -> ask(link, step));
        });
    }

    static Response showDone(Link link, Step step) {
        return Response.redirect(link.to("undo").plus("done", step.number()));
    }

    private Response list(Link link) {
        Map<String, Object> model = new HashMap<>();
        model.put("title", "Changes");
        model.put("kept", Undo.KEPT);
        model.put("steps", undo.steps().stream().map(Item::of).toList());
        undo.find(link.get("done")).ifPresent(step -> model.put("done", step));
        return layout.page(200, "undo", link, model);
    }

    private Response ask(Link link, Step step) {
        List<Item> later = undo.steps().stream()
                .filter(each -> each.number() > step.number())
                .map(Item::of)
                .toList();
        Map<String, Object> model = Map.of(
                "title",
                "Undo more than this change?",
                "step",
                Item.of(step),
                "isKnown",
                undo.wasTakenHere(step),
                "later",
                later);
        return layout.page(409, "undo-question", link, model);
    }
}
