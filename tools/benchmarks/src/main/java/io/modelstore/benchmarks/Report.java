package io.modelstore.benchmarks;

import java.util.Locale;

/** Prints the tables of docs/performance.md. */
public final class Report {

    private Report() {}

    public static void header(String... titles) {
        line("%n| %s |%n%s|", String.join(" | ", titles), "|---".repeat(titles.length));
    }

    @SuppressWarnings("AnnotateFormatMethod")
    public static void line(String format, Object... values) {
        System.out.println(String.format(Locale.ROOT, format, values));
    }
}
