package io.modelstore.console.internal.http;

import com.sun.net.httpserver.Headers;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Objects;

/**
 * A request that has passed the {@link Gate}.
 *
 * @param method such as GET
 * @param base the console's address as the client spelt it, which ends with a slash
 * @param link what follows that
 * @param headers its headers
 * @param body its content, which can be read once
 */
public record Request(String method, String base, Link link, Headers headers, InputStream body) {

    /** For a form or JSON. A file is streamed, and has a limit of its own. */
    private static final int MOST_MEGABYTES = 16;

    /** Whether it may change something. */
    public boolean isWrite() {
        return !List.of("GET", "HEAD").contains(method);
    }

    /** Whether a browser is going to show the answer as a page. */
    public boolean isFromBrowser() {
        return header("Sec-Fetch-Dest").equals("document");
    }

    /** Empty if it is missing. */
    public String header(String name) {
        return Objects.toString(headers.getFirst(name), "");
    }

    /** The absolute address of a link. */
    public String urlOf(Link target) {
        return base + target.toString().substring("./".length());
    }

    /** The whole content, within the limit. */
    public byte[] bytes() {
        int most = MOST_MEGABYTES << 20;
        try {
            byte[] bytes = body.readNBytes(most + 1);
            if (bytes.length > most) {
                throw new Refusal(413, "The request is larger than " + MOST_MEGABYTES + " MB. Send less at a time.");
            }
            return bytes;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The fields of a posted form. */
    public Link form() {
        return Link.parse(link.page(), new String(bytes(), StandardCharsets.UTF_8));
    }
}
