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

    public static Link parse(String page, @Nullable String query) {
        return new Link(
                page,
                Arrays.stream(Objects.toString(query, "").split("&"))
                        .filter(pair -> !pair.isEmpty())
                        .map(Link::parameter)
                        .toList());
    }

    private static Parameter parameter(String pair) {
        String[] parts = pair.split("=", 2);
        String value = parts.length == 2 ? parts[1] : "";
        try {
            return new Parameter(parts[0], URLDecoder.decode(value, StandardCharsets.UTF_8));
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, "The value of '" + parts[0] + "' has a stray percent sign. Write it as %25.");
        }
    }

    /** The name of each parameter, as often as it is given. */
    public List<String> names() {
        return parameters.stream().map(Parameter::name).toList();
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
