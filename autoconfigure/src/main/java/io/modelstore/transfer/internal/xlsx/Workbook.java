package io.modelstore.transfer.internal.xlsx;

import io.modelstore.transfer.internal.source.BadFileException;
import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.springframework.util.StringUtils;

/**
 * What the sheets of a workbook share: their names, the calendar, number formats and texts.
 *
 * <p>The parts are read here and not by fastexcel's reader, which cannot tell a formula that gives empty text from one
 * without a result, reports no merged cells, fails on ISO dates, and sets no bound on the shared texts.
 */
final class Workbook implements AutoCloseable {

    record Sheet(String name, boolean hidden, String part) {}

    private record Link(String kind, String part) {}

    private static final int SHARED_MEGABYTES = 120;

    /** What an array, and the reference to it, take beyond its content. */
    private static final int BYTES_AN_ITEM = 28;

    final List<Sheet> sheets = new ArrayList<>();
    final Expansion expansion;
    Serials calendar = Serials.FROM_1900;

    /** Set by programs that write formulas and leave it to Excel to work them out. */
    boolean awaitsCalculation;

    private final ZipFile zip;
    private final List<CellFormat> formats = new ArrayList<>();
    private final List<byte[]> texts = new ArrayList<>();
    private long bytesHeld;

    Workbook(SeekableByteChannel file) throws IOException {
        expansion = new Expansion(file.size());
        zip = ZipFile.builder()
                .setSeekableByteChannel(file)
                .setIgnoreLocalFileHeader(true)
                .get();
    }

    void readSharedParts() throws IOException, XMLStreamException {
        String main = linksOf("").values().stream()
                .filter(link -> link.kind.equals("officeDocument"))
                .map(Link::part)
                .findFirst()
                .orElse("xl/workbook.xml");
        if (main.endsWith(".bin")) {
            throw new BadFileException("This is a binary Excel workbook (.xlsb). Save it as .xlsx.");
        }
        Map<String, Link> links = linksOf(main);
        readSheets(main, links);
        for (Link link : links.values()) {
            if (link.kind.equals("styles")) {
                readFormats(link.part);
            } else if (link.kind.equals("sharedStrings")) {
                readTexts(link.part);
            }
        }
    }

    XmlPart open(String part) throws IOException, XMLStreamException {
        ZipArchiveEntry entry = zip.getEntry(part);
        if (entry == null) {
            entry = Collections.list(zip.getEntries()).stream()
                    .filter(other -> other.getName().replace('\\', '/').equalsIgnoreCase(part))
                    .findFirst()
                    .orElseThrow(() -> new IOException("its part " + part + " is missing"));
        }
        if (entry.getGeneralPurposeBit().usesEncryption()) {
            throw new BadFileException("The workbook is encrypted. Save a copy without a password.");
        }
        return new XmlPart(zip.getInputStream(entry), entry.getCrc(), expansion);
    }

    /** The parts that a part refers to, by the id under which it does. */
    private Map<String, Link> linksOf(String part) throws IOException, XMLStreamException {
        String folder = part.substring(0, part.lastIndexOf('/') + 1);
        Map<String, Link> links = new HashMap<>();
        try (XmlPart xml = open(folder + "_rels/" + part.substring(folder.length()) + ".rels")) {
            while (xml.next()) {
                String id = held(xml.attribute("Id", ""));
                String type = held(xml.attribute("Type", ""));
                String target = held(xml.attribute("Target", ""));
                String path = target.startsWith("/") ? target.substring(1) : folder + target;
                links.put(id, new Link(type.substring(type.lastIndexOf('/') + 1), StringUtils.cleanPath(path)));
            }
        }
        return links;
    }

    private void readSheets(String part, Map<String, Link> links) throws IOException, XMLStreamException {
        try (XmlPart xml = open(part)) {
            if (!xml.next() || !xml.is("workbook")) {
                throw new BadFileException(
                        "This is an Office document, but no workbook. Save its table as .xlsx or CSV.");
            }
            while (xml.next()) {
                if (xml.is("workbookPr") && xml.isSet("date1904")) {
                    calendar = Serials.FROM_1904;
                } else if (xml.is("calcPr")) {
                    awaitsCalculation = xml.isSet("fullCalcOnLoad");
                } else if (xml.is("sheet")) {
                    addSheet(xml, links);
                }
            }
        }
    }

    private void addSheet(XmlPart xml, Map<String, Link> links) throws IOException {
        String name = Cells.unescape(held(xml.attribute("name", "")));
        Link link = links.get(xml.attribute("id", ""));
        boolean hidden = !xml.attribute("state", "visible").equals("visible");
        if (link == null && !hidden) {
            throw new IOException("its sheet '" + name + "' is missing");
        }
        // Charts and macros have sheets too.
        if (link != null && link.kind.equals("worksheet")) {
            sheets.add(new Sheet(name, hidden, link.part));
        }
    }

    private void readFormats(String part) throws IOException, XMLStreamException {
        Map<Integer, CellFormat> byId = new HashMap<>();
        try (XmlPart xml = open(part)) {
            while (xml.next()) {
                boolean definesFormats = xml.is("numFmts");
                if (!definesFormats && !xml.is("cellXfs")) {
                    continue;
                }
                for (int list = xml.depth(); xml.nextChild(list); ) {
                    int id = Integer.parseInt(held(xml.attribute("numFmtId", "0")));
                    if (definesFormats) {
                        byId.put(id, CellFormat.of(held(xml.attribute("formatCode", ""))));
                    } else {
                        formats.add(byId.computeIfAbsent(id, CellFormat::builtIn));
                    }
                }
            }
        }
    }

    private void readTexts(String part) throws IOException, XMLStreamException {
        try (XmlPart xml = open(part)) {
            while (xml.next()) {
                if (xml.is("si")) {
                    byte[] text = Cells.unescape(xml.richText()).getBytes(StandardCharsets.UTF_8);
                    hold(text.length + BYTES_AN_ITEM);
                    texts.add(text);
                }
            }
        }
    }

    /** Counts a name that stays in memory, with the objects that hold it. */
    private String held(String name) {
        hold(2L * name.length() + 5 * BYTES_AN_ITEM);
        return name;
    }

    private void hold(long bytes) {
        bytesHeld += bytes;
        if (bytesHeld > SHARED_MEGABYTES * 1_000_000L) {
            throw new BadFileException("The texts and formats that the workbook's sheets share take more than "
                    + SHARED_MEGABYTES + " MB. Split the workbook, or save the sheet as CSV.");
        }
    }

    CellFormat format(int style) {
        return style >= 0 && style < formats.size() ? formats.get(style) : CellFormat.GENERAL;
    }

    String sharedText(int index) throws IOException {
        if (index < 0 || index >= texts.size()) {
            throw new IOException("the text of a cell is missing");
        }
        byte[] text = texts.get(index);
        expansion.add(text.length);
        return new String(text, StandardCharsets.UTF_8);
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }
}
