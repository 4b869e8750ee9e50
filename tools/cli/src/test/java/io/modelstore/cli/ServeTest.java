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
    @CsvSource({"serve @shop.db,read-only", "serve @shop.db --writable,writable"})
    void theConsoleWritesOnlyIfAsked(String line, String mode) throws IOException, InterruptedException {
        Shell shell = new Shell(folder);
        shell.run("create-table @shop.db item id integer --pk id");
        PipedInputStream printed = new PipedInputStream();
        Terminal terminal = new Terminal(
                InputStream.nullInputStream(), new PipedOutputStream(printed), OutputStream.nullOutputStream(), false);
        Thread command = new Thread(() -> Main.run(terminal, shell.words(line).toArray(String[]::new)));
        command.start();
        try {
            URI url = URI.create(new BufferedReader(new InputStreamReader(printed, StandardCharsets.UTF_8)).readLine());

            assertThat(send(HttpRequest.newBuilder(url)).body()).contains(">" + mode + "<");
        } finally {
            command.interrupt();
            command.join();
        }
    }

    private static HttpResponse<String> send(HttpRequest.Builder request) throws IOException, InterruptedException {
        return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
    }
}
