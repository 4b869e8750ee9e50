package io.modelstore.transfer.internal.source;

import java.util.regex.Pattern;

/** Refuses what is no file of rows, and says what it is. Read as CSV, most would give a table of junk. */
public final class OtherKinds {

    private static final String UNPACK = "Unpack it first.";
    private static final String CONVERT = "Save its rows as CSV, JSON, .xlsx or Parquet.";

    private enum Binary {
        // Excel wraps an encrypted workbook in the container of its older format.
        OFFICE(
                "\\xd0\\xcf\\x11\\xe0",
                "a workbook with a password, or an old Office file such as .xls",
                "Save it as .xlsx, without a password."),
        SQLITE("SQLite format 3\\x00", "an SQLite database", "Open or attach it, or export one of its tables."),
        PDF("%PDF-", "a PDF document", CONVERT),
        RTF("\\{\\\\rtf1", "an RTF document", CONVERT),
        TAR(".{257}ustar(\\x00|  \\x00)", "a tar archive", UNPACK),
        ARCHIVE("7z\\xbc\\xaf|Rar!\\x1a\\x07|\\x04\\x22\\x4d\\x18|\\x1f\\x9d", "a 7z, RAR, LZ4 or .Z archive", UNPACK),
        IMAGE("\\x89PNG\\r|\\xff\\xd8\\xff|GIF8[79]a.{0,7}[\\x00-\\x08]", "an image", CONVERT),
        COLUMNS("ARROW1\\x00|Obj\\x01|ORC\\n?[\\x00-\\x08]", "in the Arrow, Avro or ORC format", CONVERT);

        private final Pattern start;
        private final String kind;
        private final String remedy;

        Binary(String start, String kind, String remedy) {
            this.start = Pattern.compile(start, Pattern.DOTALL);
            this.kind = kind;
            this.remedy = remedy;
        }
    }

    private static final Pattern HTML = Pattern.compile("(?i)<(!doctype\\s+html|html|head|body|table|div|meta)[\\s>]");
    private static final Pattern DECLARED = Pattern.compile("(?i)<(\\?xml|!doctype|!--|html[\\s>])");

    /** A first line of tags. A header such as {@code <DATE>,<TIME>} is one too, but then no tag is ever closed. */
    private static final Pattern TAGS = Pattern.compile("<[\\p{L}_][^<>]*>(\\s*<|[^\\r\\n]*>\\s*(\\R|$))");

    private static final int FEW_CONTROL_CHARACTERS = 4;

    private OtherKinds() {}

    /** By a file's first bytes, each given as one character. */
    static void refuseKnownBinaries(String head) {
        for (Binary binary : Binary.values()) {
            if (binary.start.matcher(head).lookingAt()) {
                throw new BadFileException("The file is " + binary.kind + ". " + binary.remedy);
            }
        }
    }

    /** Random bytes have one control character in twelve. Those that serve as delimiters or escapes do not count. */
    static void refuseUnknownBinaries(String head) {
        long controls = head.chars()
                .filter(c -> c == 0 || (c > 3 && c < '\t') || (c > '\r' && c < 0x1b))
                .count();
        if (controls > FEW_CONTROL_CHARACTERS && controls * 32 > head.length()) {
            throw new BadFileException("The file is binary, in no format that can be imported. " + CONVERT
                    + " If it is text, set the encoding (encoding, --encoding).");
        }
    }

    /** By the start of a file's text. */
    public static void refuseMarkup(String head, ImportSettings settings) {
        String start = head.stripLeading();
        if (start.startsWith("```json")) {
            throw new BadFileException("The JSON stands in a Markdown code block. Remove the lines with ```.");
        }
        if (!start.startsWith("<") || (settings.skipLines != null && settings.skipLines > 0)) {
            return;
        }
        boolean closesTags = start.contains("</") || start.contains("/>");
        boolean undeclared = settings.delimiter == null
                && settings.header
                && closesTags
                && TAGS.matcher(start).lookingAt();
        if (!undeclared && !DECLARED.matcher(start).lookingAt()) {
            return;
        }
        boolean xmlWithTables = start.startsWith("<?xml") && !start.contains("<html");
        if (HTML.matcher(start).find() && !xmlWithTables) {
            throw new BadFileException("The file is an HTML page. If it was downloaded, it may be an error or a"
                    + " sign-in page: fetch it again. Otherwise save its rows as CSV, JSON or .xlsx.");
        }
        throw new BadFileException("The file is XML, which cannot be imported. " + CONVERT);
    }
}
