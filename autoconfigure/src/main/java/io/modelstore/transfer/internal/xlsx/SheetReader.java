package io.modelstore.transfer.internal.xlsx;

import io.modelstore.transfer.internal.source.BadFileException;
import io.modelstore.transfer.internal.source.Limits;
import io.modelstore.transfer.internal.xlsx.SpecialCell.Kind;
import java.io.IOException;
import java.util.Arrays;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/** Turns the XML of one sheet into rows of cells. */
final class SheetReader {

    private final Workbook workbook;
    private final XmlPart xml;
    private final StoredSheet sheet;
    private final @Nullable Object[] cells = new Object[Limits.COLUMNS];
    private int row;
    private int column;

    SheetReader(Workbook workbook, XmlPart xml, StoredSheet sheet) {
        this.workbook = workbook;
        this.xml = xml;
        this.sheet = sheet;
    }

    void read() throws IOException, XMLStreamException {
        while (xml.next()) {
            if (xml.is("sheetData")) {
                for (int data = xml.depth(); xml.nextChild(data); ) {
                    readRow();
                }
            } else if (xml.is("mergeCell")) {
                sheet.addMerged(xml.attribute("ref", ""));
            }
        }
    }

    private void readRow() throws IOException, XMLStreamException {
        // Rows and cells that follow one another need not say where they are.
        String number = xml.attribute("r");
        row = number == null ? row + 1 : Integer.parseInt(number);
        boolean hidden = xml.isSet("hidden");
        column = -1;
        int width = 0;
        long characters = 0;
        boolean blank = true;
        for (int own = xml.depth(); xml.nextChild(own); ) {
            Object cell = xml.is("c") ? readCell() : null;
            if (cell == null) {
                continue;
            }
            characters += cell instanceof Number ? 1 : Cells.text(cell).length();
            requireRoom(characters);
            cells[column] = cell;
            width = Math.max(width, column + 1);
            blank = blank && Cells.isBlank(cell);
        }
        if (!blank) {
            workbook.expansion.add(width);
            sheet.add(new StoredSheet.Row(row, Arrays.copyOf(cells, width)));
            if (hidden) {
                sheet.hiddenRows.add(() -> "row " + row);
            }
        }
        Arrays.fill(cells, 0, width, null);
    }

    private void requireRoom(long characters) throws IOException {
        if (column >= Limits.COLUMNS) {
            throw new BadFileException(row, "", "the row has more than " + Limits.COLUMNS + " columns. Remove some.");
        }
        if (characters > Limits.ROW_CHARACTERS) {
            throw new BadFileException(
                    row, "", "the row has more than " + Limits.ROW_CHARACTERS + " characters. Shorten it.");
        }
        if (column < 0 || cells[column] != null) {
            throw new IOException("a cell of row " + row + " has a wrong address");
        }
    }

    private @Nullable Object readCell() throws IOException, XMLStreamException {
        String address = xml.attribute("r");
        column = address == null ? column + 1 : Cells.columnOf(address);
        String type = xml.attribute("t", "n");
        CellFormat format = workbook.format(Integer.parseInt(xml.attribute("s", "0")));
        String value = null;
        boolean formula = false;
        for (int own = xml.depth(); xml.nextChild(own); ) {
            if (xml.is("v")) {
                value = xml.text();
            } else if (xml.is("is")) {
                value = xml.richText();
                type = "inlineStr";
            } else if (xml.is("f")) {
                formula = true;
            }
        }
        boolean isText = type.equals("str") || type.equals("inlineStr");
        if (value == null || (!isText && value.isBlank())) {
            return formula ? new SpecialCell(Kind.NO_RESULT, address()) : null;
        }
        if (formula && workbook.awaitsCalculation && (value.equals("0") || value.isEmpty())) {
            sheet.placeholders.add(this::address);
        }
        if (isText) {
            return text(Cells.unescape(value), format);
        }
        return valueOf(type, value.strip(), format);
    }

    private Object valueOf(String type, String value, CellFormat format) throws IOException {
        try {
            return switch (type) {
                case "n" -> number(Cells.number(value), format);
                case "s" -> text(workbook.sharedText(Integer.parseInt(value)), format);
                case "b" -> value.equals("1") || value.equalsIgnoreCase("true");
                case "e" -> new SpecialCell(Kind.ERROR, value);
                case "d" -> isoTime(value, format);
                default -> throw new IOException("cell " + address() + " is of an unknown type");
            };
        } catch (NumberFormatException e) {
            throw new IOException("cell " + address() + " should hold a number and does not", e);
        }
    }

    private static Object text(String text, CellFormat format) {
        return format.meaning() == CellFormat.Meaning.JSON ? new SpecialCell(Kind.JSON, text) : text;
    }

    private Object number(Number number, CellFormat format) {
        Object cell = format.read(number, workbook.calendar);
        if (cell == null) {
            sheet.impossibleDates.add(this::address);
            return number;
        }
        return cell;
    }

    /** A sheet has no zones, though some programs end every time with a Z. */
    private static SpecialCell isoTime(String written, CellFormat format) {
        String text = written.replaceFirst("(\\.0+)?Z?$", "");
        if (format.meaning() == CellFormat.Meaning.DATE) {
            text = text.replaceFirst("T00:00:00$", "");
        }
        return new SpecialCell(Kind.TIME, text);
    }

    private String address() {
        return Cells.letters(column) + row;
    }
}
