package io.modelstore.console.internal.page;

import io.modelstore.console.internal.http.Refusal;
import io.modelstore.console.internal.http.Response;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.console.internal.read.Query;
import io.modelstore.console.internal.read.Sandbox;
import io.modelstore.internal.io.Spool;
import io.modelstore.internal.value.Values;
import io.modelstore.transfer.Exporter;
import io.modelstore.transfer.FileFormat;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All rows of a page as a file. They are read first, so that a limit gives an error and never half a file. */
public final class Download {

    public static final Duration TIME = Duration.ofSeconds(30);
    private static final long MOST_ROWS = 5_000_000;
    private static final long MOST_BYTES = 1L << 30;

    private final Spool rows = new Spool();
    private long count;
    private long bytes;

    private Download() {}

    /** Hands each row to the taker, and returns the names of the columns. */
    public interface Source {
        List<String> read(Consumer<@Nullable Object[]> taker);
    }

    public static Response of(Sandbox sandbox, Query query, String name, String ending) {
        return of(
                taker -> sandbox.read(query, TIME, row -> {
                    taker.accept(row);
                    return true;
                }),
                name,
                ending);
    }

    public static Response of(Source source, String name, String ending) {
        FileFormat format = switch (ending) {
            case "csv" -> FileFormat.CSV;
            case "json" -> FileFormat.JSON;
            default -> throw new Refusal(404, "There is no such format. Choose csv or json.");
        };
        String mediaType = format == FileFormat.CSV ? "text/csv" : "application/json";
        Download download = new Download();
        try {
            List<String> columns = source.read(download::add);
            return new Response(
                    200,
                    Map.of(
                            "Content-Type", mediaType + "; charset=utf-8",
                            "Content-Disposition",
                                    "attachment; filename=\"" + name.replaceAll("[^\\w-]", "_") + "." + ending + "\""),
                    out -> download.write(columns, Exporter.to(out, format)));
        } catch (RuntimeException e) {
            download.rows.close();
            throw e;
        }
    }

    private void add(@Nullable Object[] row) {
        for (Object value : row) {
            bytes += Cell.size(value);
        }
        if (++count > MOST_ROWS || bytes > MOST_BYTES) {
            throw new Refusal(
                    400,
                    "A download holds up to " + Cell.grouped(MOST_ROWS)
                            + " rows and 1 GB. Narrow it, or use the modelstore command.");
        }
        rows.add(row);
    }

    private void write(List<String> columns, Exporter exporter) {
        try (Stream<@Nullable Object[]> all = rows.drain()) {
            exporter.rows(columns, all.map(row -> Values.toMap(columns, row)));
        }
    }
}
