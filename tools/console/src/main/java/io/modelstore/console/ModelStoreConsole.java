package io.modelstore.console;

import com.sun.net.httpserver.HttpServer;
import io.modelstore.connection.internal.sqlite.Connections;
import io.modelstore.console.internal.Routes;
import io.modelstore.console.internal.WarmUp;
import io.modelstore.console.internal.http.Gate;
import io.modelstore.database.Database;
import io.modelstore.failsafe.Snapshots;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.security.SecureRandom;
import java.util.HexFormat;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** A running console. It listens on the loopback address only, and keeps the JVM alive until it is closed. */
public final class ModelStoreConsole implements AutoCloseable {

    private static final int THREADS = 4;
    private static final int TOKEN_BYTES = 16;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final HttpServer server;
    private final ExecutorService threads =
            Executors.newFixedThreadPool(THREADS, work -> new Thread(work, "modelstore-console"));
    private final Routes routes;
    private final URI url;

    private ModelStoreConsole(HttpServer server, Routes routes) {
        byte[] secret = new byte[TOKEN_BYTES];
        RANDOM.nextBytes(secret);
        // In the path and not in a cookie, which every other port of this host would be sent too.
        String prefix = "/" + HexFormat.of().formatHex(secret) + "/";
        this.server = server;
        this.routes = routes;
        this.url = URI.create("http://127.0.0.1:" + server.getAddress().getPort() + prefix);
        server.createContext("/", new Gate(prefix, routes));
        server.setExecutor(threads);
        server.start();
        WarmUp.startOnce();
    }

    /** Starts a console that only reads, on a port, or on a free one if that is 0. */
    public static ModelStoreConsole start(Database database, Snapshots snapshots, int port) {
        return start(new Routes(database, snapshots, false), port);
    }

    /**
     * Starts a console that can also change the data and the tables. Whoever knows its address can do so.
     *
     * @throws InvalidDataAccessApiUsageException if the database is open read-only
     */
    public static ModelStoreConsole startWritable(Database database, Snapshots snapshots, int port) {
        if (database.unwrap(Connections.class).isReadOnly()) {
            throw new InvalidDataAccessApiUsageException(
                    "The console cannot be writable, because its database is open read-only. Open the database for"
                            + " writing, or turn modelstore.console.writable off.");
        }
        return start(new Routes(database, snapshots, true), port);
    }

    /** Starts a console that shows only snapshots, for a store on PostgreSQL. */
    public static ModelStoreConsole start(Snapshots snapshots, int port) {
        return start(new Routes(null, snapshots, false), port);
    }

    private static ModelStoreConsole start(Routes routes, int port) {
        try {
            InetSocketAddress address =
                    new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port);
            return new ModelStoreConsole(HttpServer.create(address, 0), routes);
        } catch (IOException | IllegalArgumentException e) {
            throw new DataAccessResourceFailureException(
                    "The console cannot listen on port " + port + ": " + e.getMessage()
                            + ". Choose another, or 0 for any free one.",
                    e);
        }
    }

    /** The address to open. Whoever knows it can read all the data, and change it if the console is writable. */
    public URI url() {
        return url;
    }

    /** Stops the console. The database stays open. */
    @Override
    public void close() {
        server.stop(0);
        threads.shutdown();
        routes.close();
    }
}
