package io.modelstore.console.internal.http;

import static java.util.stream.Collectors.joining;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A page and its parameters, relative to the token. Immutable; it prints as a URL. */
public record Link(String page, List<Parameter> parameters) {

    record Parameter(String name, String value) {}

    static Link parse(String page, @Nullable String query) {
        return new Link(
                page,
                Arrays.stream(Objects.toString(query, "").split("&"))
                        .map(pair -> pair.split("=", 2))
                        .filter(pair -> pair.length == 2)
                        .map(pair -> new Parameter(pair[0], URLDecoder.decode(pair[1], StandardCharsets.UTF_8)))
                        .toList());
    }

    public List<String> all(String name) {
        return parameters.stream()
                .filter(each -> each.name.equals(name))
                .map(Parameter::value)
                .toList();
    }

    public String get(String name) {
        return all(name).stream().findFirst().orElse("");
    }

    /** Another page of the same database or snapshot. */
    public Link to(String other) {
        return new Link(
                other,
                parameters.stream().filter(each -> each.name.equals("snapshot")).toList());
    }

    public Link plus(String name, Object value) {
        return new Link(
                page,
                Stream.concat(parameters.stream(), Stream.of(new Parameter(name, value.toString())))
                        .toList());
    }

    public Link with(String name, Object value) {
        return without(name).plus(name, value);
    }

    public Link without(String... names) {
        return new Link(
                page,
                parameters.stream()
                        .filter(each -> !Arrays.asList(names).contains(each.name))
                        .toList());
    }

    @Override
    public String toString() {
        if (parameters.isEmpty()) {
            return "./" + page;
        }
        return "./" + page + "?"
                + parameters.stream()
                        .map(each -> each.name + "=" + URLEncoder.encode(each.value, StandardCharsets.UTF_8))
                        .collect(joining("&"));
    }
}
