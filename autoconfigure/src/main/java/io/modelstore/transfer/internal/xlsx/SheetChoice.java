package io.modelstore.transfer.internal.xlsx;

import static java.util.stream.Collectors.joining;

import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.Input;
import io.modelstore.transfer.internal.xlsx.Workbook.Sheet;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedByInterruptException;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Reads the sheet that the user named, or else the first visible one that is not empty. */
final class SheetChoice {

    private static final int NAMES_LISTED = 30;

    private SheetChoice() {}

    static StoredSheet read(Input input, @Nullable String wanted, FileChannel scratch, List<String> notices)
            throws IOException {
        SeekableByteChannel file = input.randomAccess();
        try (Workbook workbook = new Workbook(file)) {
            workbook.readSharedParts();
            input.sheets = workbook.sheets.stream().map(Sheet::name).toList();
            if (wanted != null) {
                return read(workbook, find(workbook.sheets, wanted), scratch);
            }
            return readFirst(workbook, scratch, notices);
        } catch (IOException | XMLStreamException | IllegalArgumentException e) {
            if (!file.isOpen()) { // An interrupt closes the file.
                throw new UncheckedIOException(new ClosedByInterruptException());
            }
            String reason =
                    Objects.toString(e.getMessage(), "it ends too early").replaceFirst("(?s)\\R.*", "");
            BadFileException failure = new BadFileException(
                    "The workbook is cut off or damaged (" + reason + "). Copy, download or save it again.");
            failure.addSuppressed(e);
            throw failure;
        }
    }

    private static StoredSheet readFirst(Workbook workbook, FileChannel scratch, List<String> notices)
            throws IOException, XMLStreamException {
        List<Sheet> sheets = workbook.sheets;
        for (int i = 0; i < sheets.size(); i++) {
            Sheet sheet = sheets.get(i);
            StoredSheet stored = sheet.hidden() ? null : read(workbook, sheet, scratch);
            if (stored == null || stored.size() == 0) {
                continue;
            }
            if (sheets.size() > 1) {
                notices.add("Read the sheet '" + sheet.name() + "', and not "
                        + names(sheets.stream().filter(other -> !other.equals(sheet)))
                        + "; to read another, name it with sheet(…) or --sheet.");
            }
            return stored;
        }
        if (sheets.stream().anyMatch(Sheet::hidden)) {
            throw new BadFileException("No visible sheet of the workbook has any rows. Name one of "
                    + names(sheets.stream()) + " with sheet(…) or --sheet.");
        }
        return new StoredSheet(scratch);
    }

    private static StoredSheet read(Workbook workbook, Sheet sheet, FileChannel scratch)
            throws IOException, XMLStreamException {
        StoredSheet stored = new StoredSheet(scratch);
        try (XmlPart xml = workbook.open(sheet.part())) {
            new SheetReader(workbook, xml, stored).read();
        }
        return stored;
    }

    /** Excel lets no two names differ in case alone. */
    private static Sheet find(List<Sheet> sheets, String wanted) {
        return sheets.stream()
                .filter(sheet -> sheet.name().equals(wanted))
                .findFirst()
                .or(() -> sheets.stream()
                        .filter(sheet -> sheet.name().strip().equalsIgnoreCase(wanted.strip()))
                        .findFirst())
                .orElseThrow(() -> new BadFileException(
                        "The workbook has no sheet '" + wanted + "'. Name one of " + names(sheets.stream()) + "."));
    }

    private static String names(Stream<Sheet> sheets) {
        List<Sheet> all = sheets.toList();
        String listed = all.stream()
                .limit(NAMES_LISTED)
                .map(sheet -> "'" + sheet.name() + "'" + (sheet.hidden() ? " (hidden)" : ""))
                .collect(joining(", "));
        return all.size() > NAMES_LISTED ? listed + " and " + (all.size() - NAMES_LISTED) + " more" : listed;
    }
}
