package io.modelstore.transfer.internal.xlsx;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import io.modelstore.transfer.internal.source.BadFileException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLInputFactory2;
import org.jspecify.annotations.Nullable;

/** One XML file of a workbook, read from tag to tag in bounded memory. Namespaces, which vary, are ignored. */
final class XmlPart implements AutoCloseable {

    private static final int CELL_CHARACTERS = 1_000_000;
    private static final int BYTES_BETWEEN_TAGS = 10 * CELL_CHARACTERS;
    private static final int DEEPEST = 100;

    private final CheckedInputStream bytes;
    private final long checksum;
    private final XMLStreamReader xml;
    private long bytesSinceTag;
    private int depth;

    XmlPart(InputStream unpacked, long checksum, Expansion expansion) throws XMLStreamException {
        this.checksum = checksum;
        bytes = new CheckedInputStream(unpacked, new CRC32()) {
            @Override
            public int read(byte[] buffer, int offset, int length) throws IOException {
                int read = super.read(buffer, offset, length);
                expansion.add(read);
                bytesSinceTag += read;
                if (bytesSinceTag > BYTES_BETWEEN_TAGS) {
                    throw tooLong();
                }
                return read;
            }
        };
        XMLInputFactory factory = new InputFactoryImpl();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        factory.setProperty(XMLInputFactory2.P_LAZY_PARSING, false);
        xml = factory.createXMLStreamReader(bytes);
    }

    /** Goes to the next element, at any depth. False at the end of the part, which is then known to be whole. */
    boolean next() throws XMLStreamException {
        while (xml.hasNext()) {
            if (step() == XMLStreamConstants.START_ELEMENT) {
                return true;
            }
        }
        if (bytes.getChecksum().getValue() != checksum) {
            throw new XMLStreamException("a checksum is wrong");
        }
        return false;
    }

    /** Goes to the next child of the element that is open at this depth. False at the end of that element. */
    boolean nextChild(int parentDepth) throws XMLStreamException {
        while (depth >= parentDepth) {
            if (step() == XMLStreamConstants.START_ELEMENT && depth == parentDepth + 1) {
                return true;
            }
        }
        return false;
    }

    private int step() throws XMLStreamException {
        int event = xml.next();
        bytesSinceTag = 0;
        if (event == XMLStreamConstants.START_ELEMENT && ++depth > DEEPEST) {
            throw new XMLStreamException("its XML is nested too deep");
        }
        if (event == XMLStreamConstants.END_ELEMENT) {
            depth--;
        }
        return event;
    }

    int depth() {
        return depth;
    }

    boolean is(String element) {
        return xml.getLocalName().equals(element);
    }

    @Nullable
    String attribute(String name) {
        for (int i = 0; i < xml.getAttributeCount(); i++) {
            if (xml.getAttributeLocalName(i).equals(name)) {
                return xml.getAttributeValue(i);
            }
        }
        return null;
    }

    String attribute(String name, String ifAbsent) {
        return Objects.requireNonNullElse(attribute(name), ifAbsent);
    }

    boolean isSet(String attribute) {
        String value = attribute(attribute);
        return "1".equals(value) || "true".equals(value);
    }

    /** The text of this element. */
    String text() throws XMLStreamException {
        String first = "";
        StringBuilder all = null;
        for (int own = depth; depth >= own; ) {
            int event = step();
            if (event != XMLStreamConstants.CHARACTERS && event != XMLStreamConstants.CDATA) {
                continue;
            }
            if (first.isEmpty()) {
                first = checked(xml.getText());
            } else {
                all = all == null ? new StringBuilder(first) : all;
                checked(all.append(xml.getText()));
            }
        }
        return all == null ? first : all.toString();
    }

    /** The text of a string whose runs may each have a font, without the reading aids above Japanese words. */
    String richText() throws XMLStreamException {
        StringBuilder text = new StringBuilder();
        for (int own = depth; nextChild(own); ) {
            if (is("t")) {
                checked(text.append(text()));
            } else if (is("r")) {
                checked(text.append(richText()));
            }
        }
        return text.toString();
    }

    private static <T extends CharSequence> T checked(T text) {
        if (text.length() > CELL_CHARACTERS) {
            throw tooLong();
        }
        return text;
    }

    private static BadFileException tooLong() {
        return new BadFileException(
                "The workbook has a text of more than a million characters. Shorten it, or save the sheet as CSV.");
    }

    @Override
    public void close() throws IOException {
        bytes.close();
    }
}
