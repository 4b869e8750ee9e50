package io.modelstore.cli;

import io.modelstore.transfer.ImportProgress;
import java.io.BufferedOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** The three standard streams. Text goes out as UTF-8, whatever the locale. */
final class Terminal {

    private static final int BAR_WIDTH = 36;

    final InputStream in;
    final OutputStream out;

    private final PrintStream err;
    private final boolean watched;
    private boolean barShown;
    private boolean readerGone;

    Terminal(InputStream in, OutputStream out, OutputStream err, boolean watched) {
        this.in = in;
        this.out = new BufferedOutputStream(out, 1 << 16);
        this.err = new PrintStream(err, true, StandardCharsets.UTF_8);
        this.watched = watched;
    }

    static Terminal ofProcess() {
        return new Terminal(System.in, new FileOutputStream(FileDescriptor.out), System.err, isErrorStreamATerminal());
    }

    @SuppressWarnings("SystemConsoleNull")
    private static boolean isErrorStreamATerminal() {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/2")).toString().matches("/dev/(pts/|tty).*");
        } catch (IOException | UnsupportedOperationException notLinux) {
            return System.console() != null;
        }
    }

    void line(String text) {
        write((text + "\n").getBytes(StandardCharsets.UTF_8));
    }

    void write(byte[] bytes) {
        try {
            out.write(bytes);
        } catch (IOException e) {
            throw failed(e);
        }
    }

    void flush() {
        endBar();
        try {
            out.flush();
        } catch (IOException e) {
            throw failed(e);
        }
    }

    private UncheckedIOException failed(IOException failure) {
        readerGone = String.valueOf(failure.getMessage()).contains("Broken pipe");
        return new UncheckedIOException(failure);
    }

    /** Whether the output went to a command such as head, which has seen enough. */
    boolean isReaderGone() {
        return readerGone;
    }

    void error(String text) {
        endBar();
        err.println(text.strip().replaceAll("\\s*\\R\\s*", " "));
    }

    /** Tells of something that was assumed or passed over. */
    void note(String sentence) {
        error("Note: " + sentence);
    }

    ImportProgress progress(boolean silent) {
        return (rows, fraction) -> {
            if (watched && !silent) {
                int done = (int) (fraction * BAR_WIDTH);
                err.printf(
                        Locale.ROOT,
                        "\r[%s%s] %3.0f%%  %,d rows",
                        "#".repeat(done),
                        "-".repeat(BAR_WIDTH - done),
                        100 * fraction,
                        rows);
                barShown = true;
            }
        };
    }

    private void endBar() {
        if (barShown) {
            err.println();
            barShown = false;
        }
    }
}
