package io.modelstore.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.console.internal.http.Link;
import io.modelstore.database.Database;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublisher;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Goes through an upload's pages over HTTP, as a browser does. */
abstract class UploadFixture extends ConsoleFixture {

    private static final String BOUNDARY = "----boundary";
    private static final Pattern REVISION = Pattern.compile("name=\"revision\" value=\"(\\d+)\"");
    private static final HttpClient CLIENT =
            HttpClient.newBuilder().followRedirects(HttpClient.Redirect.NORMAL).build();

    /** The page that was reached last. */
    HttpResponse<String> page;

    @Override
    ModelStoreConsole startConsole() {
        return ModelStoreConsole.startWritable(database, snapshots, 0);
    }

    void upload(String name, String content) {
        upload(name, content.getBytes(UTF_8));
    }

    void upload(String name, byte[] content) {
        send(multipart("upload", name, BodyPublishers.ofByteArray(content)));
        awaitWork();
    }

    void uploadInto(String table, String content) {
        Link target = new Link("upload", List.of()).plus("name", table);
        send(multipart(target.toString(), "rows.csv", BodyPublishers.ofString(content)));
        awaitWork();
    }

    HttpRequest.Builder multipart(String target, String name, BodyPublisher content) {
        String start = "--" + BOUNDARY + "\r\nContent-Disposition: form-data; name=\"file\"; filename=\""
                + name.replace("\"", "%22") + "\"\r\n\r\n";
        return HttpRequest.newBuilder(console.url().resolve(target))
                .header("Content-Type", "multipart/form-data; boundary=" + BOUNDARY)
                .POST(BodyPublishers.concat(
                        BodyPublishers.ofString(start), content, BodyPublishers.ofString("\r\n--" + BOUNDARY + "--")));
    }

    /** Presses a button of the preview, with fields such as {@code delimiter=;}, and waits for the outcome. */
    void submit(String action, String... fields) {
        press(action, fields);
        awaitWork();
    }

    void press(String action, String... fields) {
        Matcher revision = REVISION.matcher(page.body());
        Link form = new Link("", List.of()).plus("action", action);
        for (String field : fields) {
            form = form.plus(field.split("=", 2)[0], field.split("=", 2)[1]);
        }
        form = form.plus("revision", revision.find() ? revision.group(1) : "");
        send(HttpRequest.newBuilder(page.uri())
                .POST(BodyPublishers.ofString(form.toString().substring("./?".length()))));
    }

    void awaitWork() {
        for (int reloads = 0; page.headers().firstValue("Refresh").isPresent(); reloads++) {
            assertThat(reloads).as("reloads of the progress page").isLessThan(400);
            open(page.uri());
        }
    }

    void open(URI address) {
        send(HttpRequest.newBuilder(address));
    }

    void send(HttpRequest.Builder request) {
        try {
            page = CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** The page's words, without its markup. */
    String shown() {
        return page.body()
                .replaceAll("<[^>]*>", " ")
                .replaceAll("\\s+", " ")
                .replace("&lt;", "<")
                .replace("&gt;", ">")
                .replace("&quot;", "\"")
                .replace("&#39;", "'")
                .replace("&#x3D;", "=");
    }

    /** Each row as its values, joined by bars. Text stands in quotes. */
    List<String> rowsOf(String table) {
        return database.table(table).rows().list().stream()
                .map(row -> row.values().stream().map(Database::quote).toList())
                .map(values -> String.join("|", values))
                .toList();
    }

    static List<Path> scratchFiles() {
        try (Stream<Path> files = Files.list(Path.of(System.getProperty("java.io.tmpdir")))) {
            return files.filter(file -> file.getFileName().toString().startsWith("modelstore-upload-"))
                    .toList();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
