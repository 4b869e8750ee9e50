package io.modelstore.console.internal.upload;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.read.Cell;
import io.modelstore.database.ColumnType;
import io.modelstore.transfer.internal.source.Format;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A preview and the user's choices, as the template needs them. */
final class PreviewForm {

    private static final int MOST_OPTIONS = 1000;

    /** One entry of a select. */
    public record Option(String value, String label, boolean selected) {}

    /** One thing that was detected or set. */
    public record Fact(String label, String value) {}

    /** The fields for one column. It has no types to choose from if the table has settled that. */
    public record ColumnFields(
            int number,
            String source,
            String name,
            String type,
            List<Option> types,
            boolean isKey,
            boolean isLeftOut,
            boolean isAdded) {}

    private final Upload.Previewed state;
    private final Choices choices;
    private final ReadOptions reading;
    private final Preview preview;

    PreviewForm(Upload.Previewed state) {
        this.state = state;
        this.choices = state.choices();
        this.reading = choices.reading();
        this.preview = state.preview();
    }

    Map<String, Object> model(ScratchFile file, Link link) {
        Map<String, Object> model = new HashMap<>(reading.fields());
        model.put("title", "Import " + file.name());
        model.put("size", Cell.grouped(file.size()) + " bytes");
        model.put("action", link);
        model.put("revision", state.revision());
        model.put("errors", errors());
        model.put("facts", facts());
        model.put(
                "notices",
                preview.notices.stream().map(ReadOptions::inWordsOfTheForm).toList());
        putReading(model);
        putDestination(model);
        List<ColumnFields> columns = IntStream.range(0, preview.columns.size())
                .mapToObj(this::fieldsOf)
                .toList();
        model.put("columns", columns);
        model.put("kept", columns.stream().filter(each -> !each.isLeftOut()).toList());
        model.put("lines", preview.rows);
        return model;
    }

    private List<String> errors() {
        // An import that failed on the file says what the preview says.
        boolean saysSame = state.error().endsWith(preview.refusal);
        return Stream.of(state.error(), saysSame ? "" : preview.refusal)
                .filter(error -> !error.isEmpty())
                .toList();
    }

    private List<Fact> facts() {
        Format format = preview.format;
        if (format == null) {
            return List.of();
        }
        List<Fact> facts = new ArrayList<>();
        facts.add(new Fact("Format", labelOf(format)));
        if (isCsv(format) || format.isJson()) {
            facts.add(new Fact("Encoding", preview.encoding));
        }
        if (isCsv(format)) {
            facts.add(new Fact("Delimiter", nameOfDelimiter()));
        }
        if (isCsv(format) || format == Format.XLSX) {
            facts.add(new Fact("Header", preview.headerLine == 0 ? "none" : "line " + preview.headerLine));
        }
        return facts;
    }

    private String nameOfDelimiter() {
        return ReadOptions.DELIMITERS.entrySet().stream()
                .filter(each -> preview.delimiter.equals(each.getValue().toString()))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(preview.delimiter.isEmpty() ? "none" : preview.delimiter);
    }

    /** Offers the options that bear on the format: all while that is unknown, and always those that are set. */
    private void putReading(Map<String, Object> model) {
        Format format = preview.format;
        boolean isWorkbook = !preview.sheets.isEmpty();
        boolean mayBeCsv = format == null ? !isWorkbook : isCsv(format);
        boolean mayBeJson = format == null ? !isWorkbook : format.isJson();
        model.put("offersEncoding", mayBeCsv || mayBeJson || reading.has("encoding"));
        model.put("offersCsv", mayBeCsv || anySet("delimiter", "quotes"));
        model.put("offersLayout", mayBeCsv || isWorkbook || anySet("skipLines", "noHeader", "emptyAsNull"));
        // A model's decimals may need the mark in any format.
        model.put("offersMark", mayBeCsv || isWorkbook || !choices.makesTable() || reading.has("decimalMark"));
        model.put("offersNesting", mayBeJson || format == Format.PARQUET || anySet("rowsAt", "flatten"));
        model.put("offersEntries", preview.entries.size() > 1 || reading.has("entry"));
        model.put("offersSheets", isWorkbook || reading.has("sheet"));
        model.put("entries", named(preview.entries, reading.get("entry"), "Detect"));
        model.put("sheets", named(preview.sheets, reading.get("sheet"), "The first with rows"));
        List<Option> formats = new ArrayList<>(List.of(option("fileFormat", "", "Detect")));
        for (Format each : Format.values()) {
            formats.add(option("fileFormat", each.name(), labelOf(each)));
        }
        model.put("formats", formats);
        model.put(
                "quoteStyles",
                List.of(
                        option("quotes", "", "Detect"),
                        option("quotes", "double", "Double quotes"),
                        option("quotes", "backslash", "Double quotes, with \\\" inside"),
                        option("quotes", "apostrophe", "Apostrophes"),
                        option("quotes", "none", "None: quotes are text")));
        model.put(
                "decimalMarks",
                List.of(
                        option("decimalMark", "", "Detect"),
                        option("decimalMark", ".", "Point: 1,234.5"),
                        option("decimalMark", ",", "Comma: 1.234,5")));
    }

    private void putDestination(Map<String, Object> model) {
        model.put("tables", named(state.tables(), choices.existingTable(), "A new table"));
        model.put("makesTable", choices.makesTable());
        model.put("newTable", choices.newTable());
        model.put(
                "modes",
                Arrays.stream(Choices.Mode.values())
                        .map(mode -> new Option(mode.name(), mode.label, mode == choices.mode()))
                        .toList());
    }

    private ColumnFields fieldsOf(int number) {
        PlannedColumn column = preview.columns.get(number);
        Choices.Column choice = column.choice();
        List<Option> types = new ArrayList<>();
        if (!column.isTypedByTable()) {
            types.add(new Option("", column.detected() + " (detected)", choice.type() == null));
            for (ColumnType type : List.of(ColumnType.TEXT, ColumnType.INTEGER, ColumnType.REAL)) {
                types.add(new Option(type.name(), type.name(), type == choice.type()));
            }
        }
        ColumnType type = column.isTypedByTable()
                ? Objects.requireNonNull(column.existing()).affinity()
                : column.type();
        boolean isAdded = !choices.makesTable() && column.existing() == null && column.isImported();
        return new ColumnFields(
                number,
                column.source(),
                column.name(),
                type.name(),
                types,
                choice.isKey(),
                choice.isLeftOut(),
                isAdded);
    }

    /** The chosen name is offered even if it is not among the others, so that the form shows what is set. */
    private static List<Option> named(List<String> names, String chosen, String labelOfNone) {
        return Stream.of(Stream.of(""), names.stream().limit(MOST_OPTIONS), Stream.of(chosen))
                .flatMap(some -> some)
                .distinct()
                .map(name -> new Option(name, name.isEmpty() ? labelOfNone : name, name.equals(chosen)))
                .toList();
    }

    private Option option(String field, String value, String label) {
        return new Option(value, label, reading.get(field).equals(value));
    }

    private boolean anySet(String... fields) {
        return Arrays.stream(fields).anyMatch(reading::has);
    }

    private static boolean isCsv(Format format) {
        return format == Format.CSV || format == Format.TSV;
    }

    private static String labelOf(Format format) {
        return switch (format) {
            case JSON_LINES -> "JSON Lines";
            case PARQUET -> "Parquet";
            case XLSX -> "Excel";
            default -> format.name();
        };
    }
}
