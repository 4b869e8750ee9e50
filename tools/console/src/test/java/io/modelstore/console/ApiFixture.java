package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A writable console, and a client of its JSON API. */
abstract class ApiFixture extends ConsoleFixture {

    private static final HttpClient CLIENT = HttpClient.newHttpClient();

    @Override
    ModelStoreConsole startConsole() {
        return ModelStoreConsole.startWritable(database, snapshots, 0);
    }

    /** The address is whole, or follows {@code api/tables/}. */
    HttpResponse<String> call(String method, String address, String body, String... headers) {
        String url = address.startsWith("http") ? address : console.url() + "api/tables/" + address;
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(url)).method(method, HttpRequest.BodyPublishers.ofString(body));
        if (headers.length > 0) {
            request.headers(headers);
        }
        try {
            return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    HttpResponse<String> call(String address) {
        return call("GET", address, "");
    }

    static JsonNode json(int status, HttpResponse<String> response) {
        assertThat(response.statusCode()).as(response.body()).isEqualTo(status);
        assertThat(response.headers().firstValue("Content-Type"))
                .contains(status < 400 ? "application/json" : "application/problem+json");
        return JsonMapper.shared().readTree(response.body());
    }

    static void assertProblem(int status, String detail, HttpResponse<String> response) {
        JsonNode problem = json(status, response);
        assertThat(problem.path("status").asInt()).isEqualTo(status);
        assertThat(problem.path("title").asString()).isNotEmpty();
        assertThat(problem.path("detail").asString()).contains(detail);
    }

    static String header(String name, HttpResponse<String> response) {
        return response.headers().firstValue(name).orElseThrow();
    }
}
