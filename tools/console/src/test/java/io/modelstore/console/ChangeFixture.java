package io.modelstore.console;

import io.modelstore.console.internal.http.Link;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A writable console, whose forms are sent and whose waiting pages are reloaded as a browser would do it. */
abstract class ChangeFixture extends ConsoleFixture {

    private static final HttpClient CLIENT =
            HttpClient.newBuilder().followRedirects(HttpClient.Redirect.NORMAL).build();

    @Override
    ModelStoreConsole startConsole() {
        return ModelStoreConsole.startWritable(database, snapshots, 0);
    }

    static Link fields(Object... namesAndValues) {
        Link form = new Link("", List.of());
        for (int i = 0; i < namesAndValues.length; i += 2) {
            form = form.plus(namesAndValues[i].toString(), namesAndValues[i + 1]);
        }
        return form;
    }

    HttpResponse<String> submit(Object link, Link form) {
        return awaited(submitOnly(link, form));
    }

    HttpResponse<String> submitOnly(Object link, Link form) {
        return exchange(HttpRequest.newBuilder(console.url().resolve(link.toString()))
                .POST(HttpRequest.BodyPublishers.ofString(form.toString().replaceFirst("^\\./\\??", ""))));
    }

    static HttpResponse<String> awaited(HttpResponse<String> first) {
        HttpResponse<String> page = first;
        while (page.headers().firstValue("Refresh").isPresent()) {
            page = exchange(HttpRequest.newBuilder(page.uri()));
        }
        return page;
    }

    /** The value of the first field or button of this name. */
    static String valueIn(HttpResponse<String> page, String name) {
        Matcher field =
                Pattern.compile("name=\"" + name + "\" value=\"([^\"]*)\"").matcher(page.body());
        if (!field.find()) {
            throw new AssertionError("No field " + name + " in " + page.body());
        }
        return unescaped(field.group(1));
    }

    /** What a reader sees. */
    static String textOf(HttpResponse<String> page) {
        return unescaped(page.body().replaceAll("<[^>]*>", "")).replaceAll("\\s+", " ");
    }

    private static String unescaped(String html) {
        return html.replace("&#39;", "'")
                .replace("&quot;", "\"")
                .replace("&#x3D;", "=")
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&amp;", "&");
    }

    List<Object> column(String sql) {
        return database.query(sql).stream()
                .map(row -> row.values().iterator().next())
                .toList();
    }

    private static HttpResponse<String> exchange(HttpRequest.Builder request) {
        try {
            return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
