package io.modelstore.transfer;

import static java.util.stream.Collectors.joining;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Builds a workbook from its XML, so that tests can spell cells as Excel and other programs do. */
final class TestWorkbook {

    private static final String LINKS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    private final Map<String, List<String>> parts = new LinkedHashMap<>();
    private final List<String> texts = new ArrayList<>();
    private final StringBuilder sheets = new StringBuilder();
    private final StringBuilder links = new StringBuilder(link("s", "styles", "styles.xml"));
    private final StringBuilder formats = new StringBuilder();
    private final List<String> styles = new ArrayList<>(List.of("0"));
    private String properties = "";

    /** A cell as its attributes and content. */
    record Xml(String attributes, String content) {}

    static Xml cell(String attributes, String content) {
        return new Xml(attributes, content);
    }

    /** A number in a format, which is the number of a built-in one or else a code. */
    Xml formatted(Object number, String format) {
        String id = format;
        if (!format.matches("[1-9]\\d?")) {
            id = String.valueOf(164 + styles.size());
            formats.append("<numFmt numFmtId='" + id + "' formatCode='" + format + "'/>");
        }
        styles.add(id);
        return cell("s='" + (styles.size() - 1) + "'", "<v>" + number + "</v>");
    }

    Xml shared(String xml) {
        texts.add("<si>" + xml + "</si>");
        return cell("t='s'", "<v>" + (texts.size() - 1) + "</v>");
    }

    /** Adds so many shared texts that no cell uses. */
    TestWorkbook unusedTexts(int count, String text) {
        texts.addAll(Collections.nCopies(count, "<si><t>" + text + "</t></si>"));
        return this;
    }

    /** A row of texts, numbers, {@link Xml} cells and nulls, which leaves its number to its position. */
    String row(Object... cells) {
        StringBuilder row = new StringBuilder("<row>");
        for (Object cell : cells) {
            Xml xml = xmlOf(cell);
            row.append("<c " + xml.attributes + ">" + xml.content + "</c>");
        }
        return row + "</row>";
    }

    private Xml xmlOf(Object cell) {
        if (cell instanceof Xml xml) {
            return xml;
        }
        if (cell instanceof String text) {
            return shared("<t>" + text + "</t>");
        }
        return cell("", cell == null ? "" : "<v>" + cell + "</v>");
    }

    TestWorkbook properties(String xml) {
        properties = xml;
        return this;
    }

    TestWorkbook rows(String... rows) {
        return sheet("Sheet1", "visible", List.of(rows), "");
    }

    TestWorkbook sheet(String name, String state, List<String> rows, String afterRows) {
        String id = "sheet" + parts.size();
        sheets.append("<sheet name='" + name + "' state='" + state + "' r:id='" + id + "'/>");
        links.append(link(id, "worksheet", "/xl/" + id + ".xml"));
        parts.put(
                "xl/" + id + ".xml",
                between("<worksheet><sheetData>", rows, "</sheetData>" + afterRows + "</worksheet>"));
        return this;
    }

    private static List<String> between(String start, List<String> pieces, String end) {
        List<String> all = new ArrayList<>(List.of(start));
        all.addAll(pieces);
        all.add(end);
        return all;
    }

    private static String link(String id, String kind, String target) {
        return "<Relationship Id='" + id + "' Type='" + LINKS + "/" + kind + "' Target='" + target + "'/>";
    }

    byte[] bytes() {
        String xfs = styles.stream().map(id -> "<xf numFmtId='" + id + "'/>").collect(joining());
        Map<String, List<String>> all = new LinkedHashMap<>();
        all.put("[Content_Types].xml", List.of("<Types/>"));
        all.put(
                "_rels/.rels",
                List.of("<Relationships>", link("w", "officeDocument", "xl/workbook.xml"), "</Relationships>"));
        all.put(
                "xl/workbook.xml",
                List.of(
                        "<workbook xmlns:r='" + LINKS + "'>",
                        properties,
                        "<sheets>" + sheets + "</sheets></workbook>"));
        all.put(
                "xl/_rels/workbook.xml.rels",
                List.of("<Relationships>" + links, link("t", "sharedStrings", "texts.xml"), "</Relationships>"));
        all.put(
                "xl/styles.xml",
                List.of("<styleSheet><numFmts>" + formats + "</numFmts><cellXfs>", xfs, "</cellXfs></styleSheet>"));
        all.put("xl/texts.xml", between("<sst>", texts, "</sst>"));
        all.putAll(parts);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (var part : all.entrySet()) {
                zip.putNextEntry(new ZipEntry(part.getKey()));
                for (String piece : part.getValue()) {
                    zip.write(piece.getBytes(StandardCharsets.UTF_8));
                }
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    Importer importer() {
        return Importer.from(new ByteArrayInputStream(bytes()));
    }
}
