package io.modelstore.cli;

import io.modelstore.transfer.FileFormat;
import io.modelstore.transfer.ImportReport;
import io.modelstore.transfer.Importer;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that say how to read a file of rows. */
final class InputOptions {

    @Option(
            names = {"-c", "--csv"},
            description = "The file is CSV.")
    boolean csv;

    @Option(names = "--tsv", description = "The file is TSV.")
    boolean tsv;

    @Option(names = "--nl", description = "The file has one JSON object a line.")
    boolean json;

    /** Set by FILE:json, whose rows may stand under a key. */
    boolean jsonDocument;

    @Option(names = "--lines", description = "Each line is a row, with the column 'line'.")
    boolean lines;

    @Option(names = "--text", description = "The whole file is one row, with the column 'text'.")
    boolean text;

    @Option(names = "--flatten", description = "Turn nested JSON objects into columns.")
    boolean flatten;

    @Option(
            names = "--convert",
            paramLabel = "EXPRESSION",
            description = "A Spring expression that changes or replaces each row, line or text.")
    @Nullable
    String convert;

    @Option(
            names = "--import",
            paramLabel = "PACKAGE",
            description = "A Java package whose types the expression may name.")
    List<String> packages = new ArrayList<>();

    @Option(names = "--delimiter", paramLabel = "CHARACTER", description = "What stands between cells.")
    @Nullable
    String delimiter;

    @Option(names = "--quotechar", paramLabel = "CHARACTER", description = "What encloses a cell.")
    @Nullable
    Character quote;

    @Option(names = "--entry", paramLabel = "NAME", description = "The file to read from a zip of several.")
    @Nullable
    String entry;

    @Option(names = "--rows-at", paramLabel = "KEY", description = "The JSON key above the rows, such as data.items.")
    @Nullable
    String rowsAt;

    @Option(names = "--sheet", paramLabel = "NAME", description = "The sheet of an Excel workbook to read.")
    @Nullable
    String sheet;

    @Option(names = "--no-quotes", description = "Quotes are text like any other.")
    boolean noQuotes;

    @Option(names = "--backslash-escapes", description = "A quote inside a quoted cell follows a backslash.")
    boolean backslashEscapes;

    @Option(names = "--sniff", description = "Also detect rare delimiters, and apostrophes as quotes.")
    boolean sniff;

    @Option(names = "--no-headers", description = "The first row is data.")
    boolean noHeader;

    @Option(names = "--skip-lines", paramLabel = "N", description = "So many lines stand above the header.")
    @Nullable
    Integer skipLines;

    @Option(names = "--encoding", paramLabel = "NAME", description = "The file's encoding.")
    @Nullable
    String encoding;

    @Option(names = "--decimal-mark", paramLabel = "MARK", description = "Settle numbers such as 1,234.")
    @Nullable
    Character decimalMark;

    @Option(names = "--empty-null", description = "Store empty cells as NULL.")
    boolean emptyAsNull;

    @Option(names = "--no-detect-types", description = "Keep every CSV column as text.")
    boolean noTypes;

    @Option(
            names = "--stop-after",
            paramLabel = "N",
            converter = Arguments.Count.class,
            description = "Read only so many rows.")
    long limit = Long.MAX_VALUE;

    @Option(
            names = {"-s", "--silent"},
            description = "Show no progress bar.")
    boolean silent;

    @Option(
            names = {"-d", "--detect-types"},
            description = "No effect: types are always detected.")
    boolean detect;

    @Option(names = "--batch-size", paramLabel = "N", description = "No effect: all rows are one transaction.")
    int batchSize;

    /** With --text an empty file is one row, but not where that row would replace all others. */
    boolean emptyTextIsNoRow;

    private boolean hasConverted;

    boolean isPlainText() {
        return lines || text;
    }

    Importer importer(String file, Terminal terminal) {
        Arguments.require(
                Stream.of(csv, tsv, json).filter(set -> set).count() < 2, "Use only one of --csv, --tsv and --nl.");
        Importer importer = importerOf(file, terminal).limit(limit).progress(terminal.progress(silent));
        when(csv || noHeader || delimiter != null, () -> importer.format(FileFormat.CSV));
        when(tsv, () -> importer.format(FileFormat.TSV));
        when(jsonDocument, () -> importer.format(FileFormat.JSON));
        when(json, () -> importer.format(FileFormat.JSON_LINES));
        when(flatten, importer::flatten);
        when(noHeader, importer::noHeader);
        when(noQuotes, importer::noQuotes);
        when(backslashEscapes, importer::backslashEscapes);
        when(sniff, importer::sniff);
        when(emptyAsNull, importer::emptyAsNull);
        when(noTypes, importer::noTypeDetection);
        when(encoding != null, () -> importer.encoding(charset(encoding)));
        Optional.ofNullable(entry).ifPresent(importer::entry);
        Optional.ofNullable(rowsAt).ifPresent(importer::rowsAt);
        Optional.ofNullable(sheet).ifPresent(importer::sheet);
        Optional.ofNullable(quote).ifPresent(importer::quote);
        Optional.ofNullable(skipLines).ifPresent(importer::skipLines);
        Optional.ofNullable(decimalMark).ifPresent(importer::decimalMark);
        if (delimiter != null) {
            String character = delimiter.replace("\\t", "\t");
            Arguments.require(character.length() == 1, "A delimiter is one character. Check --delimiter.");
            importer.delimiter(character.charAt(0));
        }
        if (convert != null) {
            Formula formula = new Formula(convert, packages);
            importer.map(row -> converted(row, formula));
        }
        return importer;
    }

    /** An expression either changes the row in place, or gives a map to take its place. */
    private Map<String, ?> converted(Map<String, Object> row, Formula formula) {
        Map<String, Object> before = new HashMap<>(row);
        Object result = formula.apply("row", row);
        boolean changed = !row.equals(before);
        hasConverted |= changed || result instanceof Map;
        if (result instanceof Map && !changed) {
            return Formula.asRow(result);
        }
        return row;
    }

    private static Importer importerOf(String file, Terminal terminal) {
        if (file.equals("-")) {
            return Importer.from(terminal.in);
        }
        return Importer.from(Path.of(file));
    }

    private static void when(boolean condition, Runnable setting) {
        if (condition) {
            setting.run();
        }
    }

    /** Whether an option was given that only a file can follow. */
    boolean describesAFile() {
        boolean format = csv || tsv || json || lines || text;
        boolean layout =
                noHeader || flatten || delimiter != null || quote != null || skipLines != null || sheet != null;
        return format || layout || encoding != null || convert != null;
    }

    /** The rows of --lines or --text. A line for which the expression gives null is passed over. */
    Stream<Map<String, ?>> plainRows(String file, Terminal terminal) throws IOException {
        Arguments.require(
                Stream.of(csv, tsv, json, lines, text).filter(set -> set).count() == 1,
                "--lines and --text go with no other format. Use one.");
        Formula formula = convert == null ? null : new Formula(convert, packages);
        PlainText source = PlainText.open(file, entry, terminal, charset(encoding));
        Stream<String> pieces = (text ? source.whole() : source.lines()).limit(limit);
        if (text && emptyTextIsNoRow) {
            pieces = pieces.filter(piece -> !piece.isEmpty());
        }
        String name = text ? "text" : "line";
        if (formula == null) {
            return pieces.map(piece -> Map.of(name, piece));
        }
        return pieces.flatMap(
                piece -> Stream.ofNullable(formula.apply(name, piece)).flatMap(Formula::asRows));
    }

    /** The argument itself, or standard input if the argument is a dash. */
    static String textOrPiped(String argument, Terminal terminal) {
        if (argument.equals("-")) {
            return PlainText.piped(terminal, StandardCharsets.UTF_8).readAll();
        }
        return argument;
    }

    /** Takes Python's spellings too, such as latin-1 and utf-8-sig. */
    static Charset charset(@Nullable String name) {
        if (name == null) {
            return StandardCharsets.UTF_8;
        }
        return Encodings.named(name);
    }

    void report(ImportReport report, Terminal terminal) {
        report.notices().forEach(terminal::note);
        if (convert != null && !hasConverted && report.rows() > 0) {
            terminal.note("--convert changed no row. It must assign to row, as in row['a'] = 1, or give a map.");
        }
    }
}
