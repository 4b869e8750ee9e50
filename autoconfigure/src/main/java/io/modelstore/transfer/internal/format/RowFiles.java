package io.modelstore.transfer.internal.format;

import io.modelstore.transfer.internal.csv.CsvFile;
import io.modelstore.transfer.internal.json.JsonFile;
import io.modelstore.transfer.internal.parquet.ParquetFile;
import io.modelstore.transfer.internal.parquet.ParquetMark;
import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.Content;
import io.modelstore.transfer.internal.source.DecodedText;
import io.modelstore.transfer.internal.source.Format;
import io.modelstore.transfer.internal.source.ImportSettings;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.source.MisjudgedException;
import io.modelstore.transfer.internal.source.OptionalLibrary;
import io.modelstore.transfer.internal.source.OtherKinds;
import io.modelstore.transfer.internal.source.PresumedUtf8;
import io.modelstore.transfer.internal.source.RowFile;
import io.modelstore.transfer.internal.xlsx.XlsxFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Unpacks a file, tells its format, and opens it with the reader for that. */
public final class RowFiles {

    private static final int HEAD_CHARACTERS = 4096;
    private static final Pattern JSON_START = Pattern.compile("\\s*(\\{\\s*[\"}]|\\[\\s*[{\\]\\[]).*", Pattern.DOTALL);
    private static final Pattern JSON_MEMBER = Pattern.compile("[\\s\\[]*\\{\\s*\"[^\"]*\"\\s*:");

    private RowFiles() {}

    public static RowFile open(Input input, ImportSettings settings) throws IOException {
        List<String> notices = new ArrayList<>();
        input.unpack(settings.entry, notices);
        return openUnpacked(input, settings, notices);
    }

    public static RowFile openUnpacked(Input input, ImportSettings settings, List<String> notices) throws IOException {
        if (input.content() == Content.WORKBOOK) {
            return XlsxFile.open(input, settings, notices);
        }
        if (settings.sheet != null || settings.format == Format.XLSX) {
            throw new BadFileException("The file is no Excel workbook. Leave out the sheet and the format.");
        }
        if (ParquetMark.isOn(input, settings.format)) {
            OptionalLibrary.PARQUET.requireToRead("a Parquet file");
            return ParquetFile.open(input, settings, notices);
        }
        return openText(input, settings, notices);
    }

    /**
     * A large CSV file as its first rows show it, with nothing else read. Empty for any other file, and if the start
     * leaves a doubt or has a fault. The input must have been unpacked.
     */
    public static Optional<RowFile> openByItsStart(Input input, ImportSettings settings, List<String> notices)
            throws IOException {
        boolean plain = settings.limit == Long.MAX_VALUE
                && settings.mapper == null
                && settings.encoding == null
                && settings.rowsAt == null
                && settings.sheet == null;
        if (!plain || input.content() != Content.TEXT) {
            return Optional.empty();
        }
        try {
            DecodedText text = PresumedUtf8.of(input).orElse(null);
            if (text == null) {
                return Optional.empty();
            }
            Format format = formatOf(text, settings, notices);
            boolean isCsv = format == Format.CSV || format == Format.TSV;
            return isCsv ? Optional.of(CsvFile.byItsStart(text, format, settings, notices)) : Optional.empty();
        } catch (MisjudgedException | BadFileException | CharacterCodingException | UncheckedIOException doubt) {
            return Optional.empty();
        }
    }

    private static RowFile openText(Input input, ImportSettings settings, List<String> notices) throws IOException {
        DecodedText text = DecodedText.detect(input, settings.encoding, notices);
        Format format = formatOf(text, settings, notices);
        if (format.isJson()) {
            return new JsonFile(text, format, settings, notices);
        }
        if (settings.rowsAt != null) {
            throw new BadFileException("The file is not JSON. Leave out the rows' key (rowsAt, --rows-at).");
        }
        return new CsvFile(text, format, settings, notices);
    }

    /** The format that was set, or else the one that the start suggests. The name settles what the start leaves open. */
    private static Format formatOf(DecodedText text, ImportSettings settings, List<String> notices) throws IOException {
        String head = RowFile.head(text, HEAD_CHARACTERS);
        OtherKinds.refuseMarkup(head, settings);
        if (settings.format != null) {
            return settings.format;
        }
        Format named = text.input().namedFormat();
        if (named != null && named.isJson()) {
            return named;
        }
        boolean startsAsJson = JSON_START.matcher(head).matches();
        if (named == Format.CSV || named == Format.TSV) {
            // Without a header, the first cell may well be JSON.
            boolean hasCells = !settings.header || settings.delimiter != null || settings.skipLines != null;
            if (hasCells || !startsAsJson || !JSON_MEMBER.matcher(head).lookingAt()) {
                return named;
            }
            notices.add("The file is named as " + named + ", but holds JSON and was read as that.");
        }
        if (startsAsJson) {
            return Format.JSON;
        }
        return Format.CSV;
    }
}
