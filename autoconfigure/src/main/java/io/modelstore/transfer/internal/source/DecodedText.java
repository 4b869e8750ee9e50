package io.modelstore.transfer.internal.source;

import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A file's text, in an encoding that every byte of it was checked against. */
public record DecodedText(Input input, Charset charset, int markBytes) {

    private static final int ESCAPE_SOUGHT_WITHIN = 1 << 16;
    private static final List<Charset> MARKED = List.of(
            StandardCharsets.UTF_8,
            Charset.forName("UTF-32LE"),
            Charset.forName("UTF-32BE"),
            StandardCharsets.UTF_16LE,
            StandardCharsets.UTF_16BE);

    public static DecodedText detect(Input input, @Nullable Charset given, List<String> notices) throws IOException {
        byte[] head = input.restart().readNBytes(512);
        for (Charset charset : MARKED) {
            byte[] mark = "\uFEFF".getBytes(charset);
            if (Arrays.equals(Arrays.copyOf(head, mark.length), mark) && head.length >= mark.length) {
                return new DecodedText(input, charset, mark.length).checked();
            }
        }
        if (given != null) {
            return new DecodedText(input, given, 0).checked();
        }
        Charset wide = unmarkedUtf32(head).orElse(unmarkedUtf16(head));
        OtherKinds.refuseUnknownBinaries(new String(head, wide == null ? StandardCharsets.ISO_8859_1 : wide));
        if (wide != null) {
            return new DecodedText(input, wide, 0).checked();
        }
        DecodedText utf8 = new DecodedText(input, StandardCharsets.UTF_8, 0);
        if (!utf8.decodes()) {
            return utf8.legacy(notices);
        }
        // This Japanese encoding is made of ASCII, with an escape before each run of characters.
        if (RowFile.head(utf8, ESCAPE_SOUGHT_WITHIN).contains("\033$B")) {
            return new DecodedText(input, Charset.forName("ISO-2022-JP"), 0).noted("ISO-2022-JP", notices);
        }
        return utf8;
    }

    /** The text in the encoding that its words speak for, given that it is not UTF-8. */
    private DecodedText legacy(List<String> notices) throws IOException {
        // A legacy code page forms UTF-8 sequences only by chance, so many of them mean a damaged or mixed file.
        double wholePerBroken = wholeSequencesPerBrokenOne();
        if (wholePerBroken >= 1) {
            throw misfit();
        }
        LegacyWords words = new LegacyWords(bytes());
        if (WesternText.isLikely(words)) {
            if (wholePerBroken >= 0.1) {
                throw misfit();
            }
            return new DecodedText(input, WesternText.CHARSET, 0).noted("Windows-1252", notices);
        }
        String remedy = "The file is not UTF-8, and does not read as Western text either. Set the encoding (encoding,"
                + " --encoding), such as windows-1250 (Central European), windows-1251 (Cyrillic), windows-1252"
                + " (Western), windows-1254 (Turkish), windows-31j (Japanese), GB18030 (Chinese) or ms949 (Korean).";
        if (!OptionalLibrary.ENCODING_DETECTOR.isPresent()) {
            throw new BadFileException(remedy + " With the dependency " + OptionalLibrary.ENCODING_DETECTOR.coordinates
                    + ", several are detected.");
        }
        Charset detected = EncodingDetector.detect(words).orElseThrow(() -> new BadFileException(remedy));
        return new DecodedText(input, detected, 0).noted(detected.name(), notices);
    }

    private DecodedText noted(String name, List<String> notices) throws IOException {
        notices.add("The file is not UTF-8, and was read as " + name
                + "; if letters look wrong, set the encoding (encoding, --encoding).");
        return checked();
    }

    /** The highest of each four bytes is zero, and nearly always the next as well. */
    private static Optional<Charset> unmarkedUtf32(byte[] head) {
        return Stream.of("UTF-32LE", "UTF-32BE")
                .map(Charset::forName)
                .filter(charset -> head.length >= 8 && new String(head, charset).indexOf('\uFFFD') < 0)
                .findFirst();
    }

    /** Delimiters and line ends are ASCII, so UTF-16 has zero bytes, mostly on one side. */
    private static @Nullable Charset unmarkedUtf16(byte[] head) {
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            if (head[i] == 0) {
                zeros[i % 2]++;
            }
        }
        int most = Math.max(zeros[0], zeros[1]);
        if (most < 2 || most * 16 < head.length || Math.min(zeros[0], zeros[1]) * 4 > most) {
            return null;
        }
        return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
    }

    /** Starts again from the first character. The reader needs no closing. */
    public Reader restart() throws IOException {
        return new InputStreamReader(bytes(), charset.newDecoder());
    }

    private InputStream bytes() throws IOException {
        InputStream bytes = input.restart();
        bytes.skipNBytes(markBytes);
        return bytes;
    }

    private DecodedText checked() throws IOException {
        if (!decodes()) {
            throw misfit();
        }
        return this;
    }

    private boolean decodes() throws IOException {
        try {
            restart().transferTo(Writer.nullWriter());
            return true;
        } catch (CharacterCodingException e) {
            return false;
        }
    }

    private double wholeSequencesPerBrokenOne() throws IOException {
        Reader lenient = new InputStreamReader(bytes(), charset);
        char[] chunk = new char[8192];
        long whole = 0;
        long broken = 0;
        for (int read = lenient.read(chunk); read >= 0; read = lenient.read(chunk)) {
            for (int i = 0; i < read; i++) {
                if (chunk[i] == '\uFFFD') {
                    broken++;
                } else if (chunk[i] > 0x7f) {
                    whole++;
                }
            }
        }
        return (double) whole / Math.max(1, broken);
    }

    private BadFileException misfit() throws IOException {
        InputStream source = bytes();
        CharsetDecoder decoder = charset.newDecoder();
        ByteBuffer in = ByteBuffer.allocate(8192);
        CharBuffer out = CharBuffer.allocate(2 * in.capacity());
        long line = 1;
        long column = 1;
        char last = 0;
        for (boolean done = false; !done; in.compact()) {
            byte[] chunk = source.readNBytes(in.remaining());
            done = decoder.decode(in.put(chunk).flip(), out.clear(), chunk.length == 0)
                            .isError()
                    || chunk.length == 0;
            for (out.flip(); out.hasRemaining(); ) {
                char c = out.get();
                if (c == '\r' || (c == '\n' && last != '\r')) {
                    line++;
                    column = 1;
                } else if (c != '\n') {
                    column++;
                }
                last = c;
            }
        }
        return new BadFileException(
                line,
                String.valueOf(column),
                "these bytes are not " + charset
                        + ". Set the encoding (encoding, --encoding), or save the whole file as UTF-8.");
    }
}
