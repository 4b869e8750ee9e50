package io.modelstore.transfer.internal.csv;

import java.util.List;
import java.util.regex.Pattern;

/** Finds the comments at the start of a file. A header or a row may start with the same sign. */
final class CommentLines {

    private static final Pattern SIGN = Pattern.compile("#|//");
    private static final Pattern SIGN_AND_SPACE = Pattern.compile("(#+|//)( |$)|##");

    private CommentLines() {}

    /** How many of the first lines are comments, or blank lines among them. */
    static int count(List<String> lines, CsvDialect dialect) {
        int end = 0;
        for (int i = 0;
                i < lines.size() && (starts(SIGN, lines.get(i)) || lines.get(i).isBlank());
                i++) {
            if (!lines.get(i).isBlank()) {
                end = i + 1;
            }
        }
        if (end == 0 || (end == 1 && lines.get(0).equals("#"))) {
            return 0;
        }
        List<RowShape> body =
                CsvSample.of(lines.subList(end, lines.size()), 0, dialect).rows();
        if (body.isEmpty()) {
            return 0;
        }
        List<String> signed =
                lines.subList(0, end).stream().filter(line -> !line.isBlank()).toList();
        if (body.stream().allMatch(row -> row.size() == 1)) {
            boolean surely = signed.size() > 1 && signed.stream().allMatch(line -> starts(SIGN_AND_SPACE, line));
            // If rows further down start with the sign, then these may be rows as well.
            boolean goOn = body.stream().anyMatch(row -> starts(SIGN_AND_SPACE, row.cell(0)));
            return surely && !goOn ? end : 0;
        }
        // The header is the first line that is shaped like the table.
        for (int i = 0; i < end; i++) {
            if (belongsToTable(lines.get(i), i == end - 1, body, dialect)) {
                return i;
            }
        }
        return end;
    }

    private static boolean belongsToTable(String line, boolean last, List<RowShape> body, CsvDialect dialect) {
        List<RowShape> read = CsvSample.of(List.of(line), 0, dialect).rows();
        if (read.isEmpty() || read.get(0).filled() < 2) {
            return false;
        }
        RowShape row = read.get(0);
        RowShape first = body.get(0);
        boolean headerFollows = TitleRows.namesFigures(first, body.subList(1, body.size()));
        if (!starts(SIGN_AND_SPACE, line)) {
            return row.size() == first.size() || (row.size() > first.size() && !headerFollows);
        }
        if (!last || headerFollows || row.size() != first.size()) {
            return false;
        }
        return !row.prose() || first.prose() || (first.hasFigure() && !row.hasFigure());
    }

    private static boolean starts(Pattern start, String line) {
        return start.matcher(line).lookingAt();
    }
}
