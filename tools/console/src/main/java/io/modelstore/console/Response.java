package io.modelstore.console;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Map;

/** What goes back to the browser. */
record Response(int status, Map<String, String> headers, Body body) {

    interface Body {
        void writeTo(OutputStream out) throws IOException;
    }

    static Response text(int status, String type, String text) {
        return new Response(
                status,
                Map.of("Content-Type", type + "; charset=utf-8"),
                out -> out.write(text.getBytes(StandardCharsets.UTF_8)));
    }
}
