package io.modelstore.console.internal.http;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/** What goes back to the browser. */
public record Response(int status, Map<String, String> headers, Body body) {

    /** Writes the content, once. */
    public interface Body {
        void writeTo(OutputStream out) throws IOException;
    }

    /** Sends the browser on after a form, so that reloading does not send the form again. */
    public static Response redirect(Link target) {
        return new Response(303, Map.of("Location", target.toString()), out -> {});
    }

    public Response withHeader(String name, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(name, value);
        return new Response(status, more, body);
    }

    public static Response text(int status, String type, String text) {
        return new Response(
                status,
                Map.of("Content-Type", type + "; charset=utf-8"),
                out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }
}
