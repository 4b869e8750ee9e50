package io.modelstore.console;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import org.junit.jupiter.api.Test;

/** Every request gets an answer, however it is spelt and whatever goes wrong. */
class GateTest extends ConsoleFixture {

    @Test
    void theAddressWithoutItsLastSlashLeadsToTheConsole() {
        String whole = console.url().getPath();
        String cut = whole.substring(0, whole.length() - 1);

        assertThat(get(cut).statusCode()).isEqualTo(307);
        assertThat(get(cut).headers().firstValue("Location")).contains(whole);
        assertThat(get(cut + "?format=csv").headers().firstValue("Location")).contains(whole + "?format=csv");
    }

    @Test
    void partOfTheTokenLeadsNowhere() {
        String whole = console.url().getPath();

        HttpResponse<String> response = get(whole.substring(0, whole.length() - 2));

        assertThat(response.statusCode()).isEqualTo(403);
        assertThat(response.headers().firstValue("Location")).isEmpty();
    }

    @Test
    void aMalformedAddressGetsAnAnswer() throws IOException {
        try (Socket socket = new Socket(console.url().getHost(), console.url().getPort())) {
            String request = "GET " + console.url().getPath() + "table?name=%zz HTTP/1.0\r\nHost: localhost\r\n\r\n";
            socket.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));

            assertThat(new String(socket.getInputStream().readAllBytes(), StandardCharsets.UTF_8))
                    .startsWith("HTTP/1.1 400");
        }
    }

    @Test
    void anUnexpectedFailureGetsAPage() {
        database.trace(sql -> {
            throw new IllegalStateException("<b>the listener broke</b>");
        });

        HttpResponse<String> response = get("table?name=artist");
        database.trace(null);

        assertThat(response.statusCode()).isEqualTo(500);
        assertThat(response.body()).contains("That did not work", "&lt;b&gt;the listener broke");
        assertThat(get("table?name=artist").statusCode()).isEqualTo(200);
    }

    @Test
    void aClientThatSendsMuchStillSeesItsRefusal() throws IOException, InterruptedException {
        HttpRequest request = HttpRequest.newBuilder(console.url())
                .POST(HttpRequest.BodyPublishers.ofByteArray(new byte[20 << 20]))
                .build();

        HttpResponse<String> response = HttpClient.newHttpClient().send(request, HttpResponse.BodyHandlers.ofString());

        assertThat(response.statusCode()).isEqualTo(405);
        assertThat(response.body()).contains("only reads");
    }
}
