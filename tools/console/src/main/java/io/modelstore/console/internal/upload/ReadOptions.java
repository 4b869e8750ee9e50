package io.modelstore.console.internal.upload;

import io.modelstore.console.internal.http.Link;
import io.modelstore.console.internal.http.Refusal;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.ImportSettings;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * How the user wants a file read.
 *
 * @param fields as they stand in the form, so that a mistake can be shown and mended. An empty one is detected
 */
record ReadOptions(Map<String, String> fields) {

    static final Map<String, Character> DELIMITERS =
            Map.of("comma", ',', "semicolon", ';', "tab", '\t', "bar", '|', "colon", ':', "space", ' ');

    private static final List<String> FIELDS = List.of(
            "fileFormat",
            "entry",
            "sheet",
            "encoding",
            "delimiter",
            "quotes",
            "skipLines",
            "noHeader",
            "limit",
            "decimalMark",
            "emptyAsNull",
            "rowsAt",
            "flatten");

    static ReadOptions of(Link form) {
        Map<String, String> fields = new HashMap<>();
        FIELDS.forEach(name -> fields.put(name, form.get(name)));
        return new ReadOptions(fields);
    }

    /** The importer's messages name each option for Java and for the command. Here it is a field of the form. */
    static String inWordsOfTheForm(String message) {
        return message.replace(" or have it detected (sniff, --sniff)", "")
                .replace(" with sheet(…) or --sheet", " as the sheet")
                .replaceAll(" \\(\\w+, --[a-z-]+\\)", "");
    }

    String get(String field) {
        return fields.getOrDefault(field, "");
    }

    boolean has(String field) {
        return !get(field).isEmpty();
    }

    ImportSettings settings() {
        ImportSettings settings = new ImportSettings();
        settings.format = parsed("fileFormat", Format::valueOf, "is no format. Choose one from the list.");
        settings.entry = has("entry") ? get("entry") : null;
        settings.sheet = has("sheet") ? get("sheet") : null;
        settings.encoding =
                parsed("encoding", name -> Charset.forName(name.strip()), "is no known encoding. Try one of the list.");
        settings.delimiter =
                parsed("delimiter", ReadOptions::delimiter, "is no delimiter. Give one character, or tab or space.");
        settings.skipLines = parsed("skipLines", ReadOptions::count, "is no number of lines. Give 0 or more.");
        settings.header = !has("noHeader");
        Integer limit = parsed("limit", ReadOptions::count, "is no number of rows. Give 0 or more.");
        if (limit != null) {
            settings.limit = limit;
        }
        settings.decimalMark =
                parsed("decimalMark", ReadOptions::decimalMark, "is no decimal mark. Choose the point or the comma.");
        settings.emptyAsNull = has("emptyAsNull");
        // An empty field means "detect", so the empty key is written as the importer's notices write it.
        settings.rowsAt = has("rowsAt") ? get("rowsAt").replaceFirst("^''$", "") : null;
        settings.flatten = has("flatten");
        setQuotes(settings);
        return settings;
    }

    private void setQuotes(ImportSettings settings) {
        switch (get("quotes")) {
            case "" -> {}
            case "double" -> settings.quote = '"';
            case "apostrophe" -> settings.quote = '\'';
            case "backslash" -> settings.backslashEscapes = true;
            case "none" -> settings.noQuotes = true;
            default ->
                throw new Refusal(400, "'" + get("quotes") + "' is no kind of quotes. Choose one from the list.");
        }
    }

    private <T> @Nullable T parsed(String field, Function<String, T> parser, String problem) {
        try {
            return has(field) ? parser.apply(get(field)) : null;
        } catch (IllegalArgumentException e) {
            throw new Refusal(400, "'" + get(field) + "' " + problem);
        }
    }

    private static char delimiter(String text) {
        if (text.length() == 1 && !"\r\n".contains(text)) {
            return text.charAt(0);
        }
        Character named = DELIMITERS.get(text.strip().replace("\\t", "tab"));
        if (named == null) {
            throw new IllegalArgumentException(text);
        }
        return named;
    }

    private static char decimalMark(String text) {
        if (!text.equals(".") && !text.equals(",")) {
            throw new IllegalArgumentException(text);
        }
        return text.charAt(0);
    }

    private static int count(String text) {
        int count = Integer.parseInt(text.strip());
        if (count < 0) {
            throw new IllegalArgumentException(text);
        }
        return count;
    }
}
