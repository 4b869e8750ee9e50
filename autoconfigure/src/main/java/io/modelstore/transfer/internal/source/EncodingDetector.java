package io.modelstore.transfer.internal.source;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.mozilla.universalchardet.UniversalDetector;

/** Asks juniversalchardet for the encoding of a script other than Latin, and believes it only with good reason. */
final class EncodingDetector {

    /** The answers that are taken, each with the superset that Windows writes. */
    private static final Map<String, String> TRUSTED = Map.of(
            "SHIFT_JIS", "windows-31j",
            "EUC-JP", "EUC-JP",
            "GB18030", "GB18030",
            "BIG5", "x-windows-950",
            "EUC-KR", "x-windows-949",
            "WINDOWS-1251", "windows-1251",
            "KOI8-R", "KOI8-U",
            "IBM866", "IBM866");

    /** With less text than this, the detector is often wrong. */
    private static final int ENOUGH_BYTES = 60;

    /** Signs of a wrong reading: a lone letter within a Latin word, or a Cyrillic word with its capitals astray. */
    private static final Pattern ODD = Pattern.compile("[a-z][^\\x00-\\x7f][a-z]|[a-z]\\p{IsCyrillic}"
            + "|\\p{IsCyrillic}[a-z]|[а-я][А-Я]|[\\u2500-\\u259f]\\p{IsCyrillic}|\\p{Co}");

    private static final int WORDS_FOR_AN_ODD_ONE = 8;

    private EncodingDetector() {}

    static Optional<Charset> detect(LegacyWords words) {
        byte[] sample = words.joined();
        int beyondAscii = 0;
        for (byte each : sample) {
            beyondAscii += each < 0 ? 1 : 0;
        }
        if (beyondAscii < ENOUGH_BYTES) {
            return Optional.empty();
        }
        UniversalDetector detector = new UniversalDetector();
        detector.handleData(sample);
        detector.dataEnd();
        return Optional.ofNullable(detector.getDetectedCharset())
                .map(TRUSTED::get)
                .filter(Charset::isSupported)
                .map(Charset::forName)
                .filter(charset -> isLikely(words.readAs(charset)));
    }

    private static boolean isLikely(List<String> words) {
        long odd = words.stream().filter(word -> ODD.matcher(word).find()).count();
        return odd * WORDS_FOR_AN_ODD_ONE <= words.size();
    }
}
