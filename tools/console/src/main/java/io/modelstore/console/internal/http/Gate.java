package io.modelstore.console.internal.http;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;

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

    private static final long NO_BODY = -1;
    private static final long UNKNOWN_LENGTH = 0;

    private final String prefix;
    private final Handler routes;

    public Gate(String prefix, Handler routes) {
        this.prefix = prefix;
        this.routes = routes;
    }

    @Override
    public void handle(HttpExchange exchange) throws IOException {
        try (exchange) {
            Response response = respond(exchange);
            HEADERS.forEach(exchange.getResponseHeaders()::set);
            response.headers().forEach(exchange.getResponseHeaders()::set);
            if (exchange.getRequestMethod().equals("HEAD")) {
                exchange.sendResponseHeaders(response.status(), NO_BODY);
                // Writing is what frees the rows of a download.
                response.body().writeTo(OutputStream.nullOutputStream());
            } else {
                exchange.sendResponseHeaders(response.status(), UNKNOWN_LENGTH);
                response.body().writeTo(exchange.getResponseBody());
            }
        }
    }

    private Response respond(HttpExchange exchange) {
        List<String> hosts = exchange.getRequestHeaders().getOrDefault("Host", List.of());
        String path = Objects.toString(exchange.getRequestURI().getRawPath(), "");
        if (hosts.size() != 1 || !LOCAL_HOST.matcher(hosts.get(0)).matches()) {
            return Response.text(403, "text/plain", "The console answers only as 127.0.0.1 or localhost.");
        }
        byte[] offered =
                path.substring(0, Math.min(path.length(), prefix.length())).getBytes(StandardCharsets.UTF_8);
        if (!MessageDigest.isEqual(prefix.getBytes(StandardCharsets.UTF_8), offered)) {
            return Response.text(403, "text/plain", "Open the whole address that the console printed when it started.");
        }
        Link link = Link.parse(
                path.substring(prefix.length()), exchange.getRequestURI().getRawQuery());
        String base = "http://" + hosts.get(0) + prefix;
        return routes.respond(new Request(
                exchange.getRequestMethod(), base, link, exchange.getRequestHeaders(), exchange.getRequestBody()));
    }
}
