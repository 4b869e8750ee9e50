package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PipedInputStream;
import java.io.PipedOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(60)
class ServeTest {

    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource({"serve @shop.db,403,0", "serve @shop.db --writable,201,1"})
    void theConsoleWritesOnlyIfAsked(String line, int status, int rows) throws IOException, InterruptedException {
        Shell shell = new Shell(folder);
        shell.run("create-table @shop.db item id integer --pk id");
        PipedInputStream printed = new PipedInputStream();
        Terminal terminal = new Terminal(
                InputStream.nullInputStream(), new PipedOutputStream(printed), OutputStream.nullOutputStream(), false);
        Thread command = new Thread(() -> Main.run(terminal, shell.words(line).toArray(String[]::new)));
        command.start();
        try {
            URI url = URI.create(new BufferedReader(new InputStreamReader(printed, StandardCharsets.UTF_8)).readLine());

            HttpRequest.Builder add = HttpRequest.newBuilder(url.resolve("api/tables/item/rows"))
                    .POST(HttpRequest.BodyPublishers.ofString("[{\"id\": 1}]"));

            assertThat(send(add).statusCode()).isEqualTo(status);
        } finally {
            command.interrupt();
            command.join();
        }
        assertThat(shell.run("query @shop.db `select count(*) as n from item`")).contains("\"n\": " + rows);
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
