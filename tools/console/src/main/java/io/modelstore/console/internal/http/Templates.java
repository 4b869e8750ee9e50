package io.modelstore.console.internal.http;

import static java.util.Objects.requireNonNull;

import com.samskivert.mustache.Mustache;
import com.samskivert.mustache.Template;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The pages' templates. Every value is escaped, and none of them turns that off. */
public final class Templates {

    private static final String FOLDER = "/io/modelstore/console/";

    private final Mustache.Compiler compiler = Mustache.compiler()
            .emptyStringIsFalse(true)
            .defaultValue("")
            .withLoader(name -> new StringReader(resource(name + ".mustache")));
    private final Map<String, Template> compiled = new ConcurrentHashMap<>();

    public String render(String name, Map<String, Object> model) {
        return compiled.computeIfAbsent(
                        name, unseen -> compiler.compile("{{>head}}{{>" + name + "}}</main></body></html>"))
                .execute(model);
    }

    public static String resource(String name) {
        try (InputStream bytes = requireNonNull(Templates.class.getResourceAsStream(FOLDER + name))) {
            return new String(bytes.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
