package io.modelstore.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncodingsTest {

    @ParameterizedTest
    @CsvSource({
        "cp932,windows-31j", "CP949,x-windows-949", "utf_8,UTF-8", "utf-8-sig,UTF-8", "utf_16_le,UTF-16LE",
        "mac_roman,x-MacRoman", "latin-1,ISO-8859-1", "iso8859_15,ISO-8859-15", "euc_kr,EUC-KR", "1250,windows-1250"
    })
    void aNameMeansWhatItDoesInPython(String python, String java) {
        assertThat(Encodings.named(python)).isEqualTo(Charset.forName(java));
    }
}
