package io.modelstore.console.internal.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Lets through only requests that name this machine and carry the token. */
public final class Gate implements HttpHandler {

    /** Any port, so that a tunnel works. A page elsewhere that rebinds its name to us still sends that name. */
    private static final Pattern LOCAL_HOST = Pattern.compile("(?i)(localhost|127\\.0\\.0\\.1|\\[::1])(:\\d+)?");

    private static final Map<String, String> HEADERS = Map.of(
            "Content-Security-Policy",
                    "default-src 'none'; style-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
            "X-Content-Type-Options", "nosniff",
            "Referrer-Policy", "no-referrer",
            "Cache-Control", "no-store");

    private static final int NO_CONTENT = 204;
    private static final int FIRST_ERROR = 400;

    private static final long NO_BODY = -1;
    private static final long UNKNOWN_LENGTH = 0;

    private final String prefix;
    private final Handler routes;

    public Gate(String prefix, Handler routes) {
        this.prefix = prefix;
        this.routes = routes;
    }

    /** An exception while a body is written drops the connection, so that half an answer never looks whole. */
    @Override
    public void handle(HttpExchange exchange) throws IOException {
        Response turnedAway = turnAway(exchange);
        if (turnedAway == null) {
            send(routes.respond(request(exchange)), exchange);
        } else {
            sendAsItComes(turnedAway, exchange);
        }
        exchange.close();
    }

    /** Null for a request that may pass. */
    private @Nullable Response turnAway(HttpExchange exchange) {
        List<String> hosts = exchange.getRequestHeaders().getOrDefault("Host", List.of());
        if (hosts.size() != 1 || !LOCAL_HOST.matcher(hosts.get(0)).matches()) {
            return Response.text(403, "text/plain", "The console answers only as 127.0.0.1 or localhost.");
        }
        String path = pathOf(exchange);
        if (isPrefix(path + "/")) {
            // The pages' links are relative, and need the slash.
            String query = exchange.getRequestURI().getRawQuery();
            return new Response(307, Map.of("Location", query == null ? prefix : prefix + "?" + query), out -> {});
        }
        if (!isPrefix(path.substring(0, Math.min(path.length(), prefix.length())))) {
            return Response.text(403, "text/plain", "Open the whole address that the console printed when it started.");
        }
        return null;
    }

    private boolean isPrefix(String offered) {
        return MessageDigest.isEqual(prefix.getBytes(StandardCharsets.UTF_8), offered.getBytes(StandardCharsets.UTF_8));
    }

    private static String pathOf(HttpExchange exchange) {
        return Objects.toString(exchange.getRequestURI().getRawPath(), "");
    }

    private Request request(HttpExchange exchange) {
        String query = Objects.toString(exchange.getRequestURI().getRawQuery(), "");
        Link link = Link.parse(asUtf8(pathOf(exchange).substring(prefix.length())), asUtf8(query));
        String base = "http://" + exchange.getRequestHeaders().getFirst("Host") + prefix;
        return new Request(
                exchange.getRequestMethod(), base, link, exchange.getRequestHeaders(), exchange.getRequestBody());
    }

    /** The server takes each byte of an address for a character, and curl sends letters such as é unencoded. */
    private static String asUtf8(String raw) {
        return new String(raw.getBytes(StandardCharsets.ISO_8859_1), StandardCharsets.UTF_8);
    }

    private static void send(Response response, HttpExchange exchange) throws IOException {
        if (response.status() < FIRST_ERROR || isHead(exchange)) {
            sendAsItComes(response, exchange);
            return;
        }
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        response.body().writeTo(body);
        sendHeaders(response, body.size(), exchange);
        body.writeTo(exchange.getResponseBody());
        exchange.getResponseBody().flush();
        skipUnread(exchange.getRequestBody());
    }

    /** A client that is still sending would otherwise see a broken connection, and not why it was refused. */
    private static void skipUnread(InputStream content) {
        try {
            content.transferTo(OutputStream.nullOutputStream());
        } catch (IOException closed) {
            // The handler has closed it, or the client has read the answer and left.
        }
    }

    private static void sendAsItComes(Response response, HttpExchange exchange) throws IOException {
        if (isHead(exchange) || response.status() == NO_CONTENT) {
            sendHeaders(response, NO_BODY, exchange);
            // Writing is what frees the rows of a download.
            response.body().writeTo(OutputStream.nullOutputStream());
        } else {
            sendHeaders(response, UNKNOWN_LENGTH, exchange);
            response.body().writeTo(exchange.getResponseBody());
        }
    }

    private static void sendHeaders(Response response, long length, HttpExchange exchange) throws IOException {
        HEADERS.forEach(exchange.getResponseHeaders()::set);
        response.headers().forEach(exchange.getResponseHeaders()::set);
        exchange.sendResponseHeaders(response.status(), length);
    }

    private static boolean isHead(HttpExchange exchange) {
        return exchange.getRequestMethod().equals("HEAD");
    }
}
