package io.modelstore.console;

import io.modelstore.console.internal.http.Link;
import io.modelstore.database.Database;
import io.modelstore.failsafe.SnapshotSettings;
import io.modelstore.failsafe.Snapshots;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A console on a small in-memory shop, where only the console's own guards stand between SQL and the data. */
abstract class ConsoleFixture {

    static final String SCRIPT = "<script>document.title='run'</script>";

    @TempDir
    Path folder;

    Database database;
    Snapshots snapshots;
    ModelStoreConsole console;

    @BeforeEach
    void open() {
        database = Database.inMemory();
        database.executeScript("""
                create table artist (id integer primary key, name text);
                create table album (id integer primary key, title text, artist references artist, notes text);
                create table "<i>odd"" & name" ("a b" blob primary key, "%s" text) without rowid;
                create view titles as select id + 0 as number, title from album;
                insert into artist values (1, 'Åse Trio'), (2, '=Quartet');
                insert into "<i>odd"" & name" values (x'00ff', 'bytes for a key');
                with recursive n(i) as (select 1 union all select i + 1 from n where i < 120)
                insert into album select i, 'Album ' || i, 1 + (i > 100), '{"year":1.10}' from n;
                """);
        database.execute("update album set title = ? where id = 2", SCRIPT);
        snapshots = new Snapshots(database, SnapshotSettings.defaults().directory(folder));
        console = startConsole();
    }

    ModelStoreConsole startConsole() {
        return ModelStoreConsole.start(database, snapshots, 0);
    }

    @AfterEach
    void close() {
        console.close();
        database.close();
    }

    /** As a script asks. */
    HttpResponse<String> get(Object link) {
        return fetch(HttpRequest.newBuilder(console.url().resolve(link.toString())));
    }

    /** As a browser asks, which may be told to reload. */
    HttpResponse<String> open(Object link) {
        return fetch(
                HttpRequest.newBuilder(console.url().resolve(link.toString())).header("Sec-Fetch-Dest", "document"));
    }

    /** Reloads until the page is done. */
    HttpResponse<String> openUntilDone(Object link) {
        HttpResponse<String> page = open(link);
        while (page.statusCode() == 202) {
            page = open(link);
        }
        return page;
    }

    private static HttpResponse<String> fetch(HttpRequest.Builder request) {
        try {
            return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A page without its tags, and with single spaces. Entities stay as they are, but for the equals sign. */
    String textOf(Object link) {
        return get(link)
                .body()
                .replaceAll("<[^>]*>", " ")
                .replaceAll("\\s+", " ")
                .replace("&#x3D;", "=");
    }

    static Link sql(String text) {
        return new Link("sql", List.of()).plus("sql", text);
    }
}
