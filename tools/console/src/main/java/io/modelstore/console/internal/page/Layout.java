package io.modelstore.console.internal.page;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.http.Templates;
import io.modelstore.database.Database;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Puts a page's content into the frame that all pages share. */
public final class Layout {

    private final Templates templates = new Templates();
    private final Map<String, List<Function<Link, Map<String, Object>>>> additions = new HashMap<>();
    private final @Nullable Database live;
    private final boolean writable;

    /** There is no live database for a store on PostgreSQL. */
    public Layout(@Nullable Database live, boolean writable) {
        this.live = live;
        this.writable = writable;
    }

    /** Has a template show something that its own page does not know. Call it before the first request. */
    public void addTo(String template, Function<Link, Map<String, Object>> addition) {
        additions.computeIfAbsent(template, first -> new ArrayList<>()).add(addition);
    }

    public Response page(int status, String template, Link link, Map<String, Object> content) {
        Map<String, Object> model = new HashMap<>(content);
        additions.getOrDefault(template, List.of()).forEach(addition -> model.putAll(addition.apply(link)));
        model.putIfAbsent("partial", false);
        model.put("hasLive", live != null);
        model.put("writable", writable);
        model.put("editable", writable && link.get("snapshot").isEmpty());
        model.put("database", databaseName());
        model.put("snapshot", link.get("snapshot"));
        model.put("tablesLink", link.to(""));
        model.put("sqlLink", link.to("sql"));
        model.put("failureLink", link.to("failure"));
        model.put("csvLink", link.with("format", "csv"));
        model.put("jsonLink", link.with("format", "json"));
        return Response.text(status, "text/html", templates.render(template, model));
    }

    public Response error(int status, Link link, RuntimeException failure) {
        Map<String, Object> model = Map.of("title", "That did not work", "error", String.valueOf(failure.getMessage()));
        return page(status, "error", link, model);
    }

    public String databaseName() {
        if (live == null) {
            return "PostgreSQL";
        }
        return live.file().map(file -> String.valueOf(file.getFileName())).orElse("In memory");
    }
}
