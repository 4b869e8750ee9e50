package io.modelstore.console.internal;

import com.sun.net.httpserver.Headers;
import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Request;
import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshots;
import java.io.InputStream;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Renders a few pages of a small database of its own, so that a user's first page need not wait for classes to load. */
public final class WarmUp {

    private static final AtomicBoolean STARTED = new AtomicBoolean();

    private static final String TABLES = """
            CREATE TABLE a (id INTEGER PRIMARY KEY, name TEXT);
            CREATE TABLE b (id INTEGER PRIMARY KEY, a REFERENCES a, amount REAL);
            INSERT INTO a VALUES (1, 'one');
            INSERT INTO b VALUES (1, 1, 0.5), (2, 1, 1.5);""";

    private static final List<Link> PAGES = List.of(
            Link.parse("table", "name=b&values=amount&sort=amount"),
            Link.parse("api/tables/b/rows", ""),
            Link.parse("", ""));

    private WarmUp() {}

    /** Starts in the background, the first time that it is called. */
    public static void startOnce() {
        if (STARTED.compareAndSet(false, true)) {
            Thread thread = new Thread(WarmUp::statuses, "modelstore-console-warm-up");
            thread.setDaemon(true);
            thread.start();
        }
    }

    /** Asks for each page, and gives the status of each answer. */
    static List<Integer> statuses() {
        try (Database database = Database.inMemory()) {
            database.executeScript(TABLES);
            try (Routes routes = new Routes(database, new Snapshots(database), false)) {
                return PAGES.stream()
                        .map(page -> new Request("GET", "/", page, new Headers(), InputStream.nullInputStream()))
                        .map(request -> routes.respond(request).status())
                        .toList();
            }
        }
    }
}
