package io.modelstore.transfer;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncodingTest {

    static final String RUSSIAN = "Сегодня утром мы отправили посылку, и она придёт к вам в конце следующей недели";

    static byte[] file(String encoding, String text) {
        return ("id;note\n1;" + text + "\n").getBytes(Charset.forName(encoding));
    }

    private static Importer from(String encoding, String text) {
        return Importer.from(new ByteArrayInputStream(file(encoding, text)));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {
                "windows-31j~今日の朝に荷物を送りましたので、来週の終わりまでには届くと思います。どうぞよろしくお願いします①",
                "ISO-2022-JP~荷物を送りました",
                "GB18030~我们今天早上已经把包裹寄出去了，大概下个星期就可以送到你们的公司，请注意查收",
                "x-windows-949~오늘 아침에 소포를 보냈으니 다음 주말까지는 회사에 도착할 것입니다 확인해 주시기 바랍니다",
                "windows-1251~" + RUSSIAN,
                "windows-1252~José Müller, Søren Kierkegård, Michèle, São João, Größe, cœur, l’été « déjà »",
                "windows-1252~25 °C, 3 m³, 5 µg, £12, ½ kg, ±2, 1º, n°4, ©2024, Acme®, €€€, ¿Qué?",
                "windows-1252~Það er góður dagur í Reykjavík, því þýðingin",
                "windows-1252~é",
                "windows-1252~La quantità è già più alta, e può salire",
                "windows-1252~Jomfruøyene, Juleøen, regulært",
                "windows-1252~Alþýðulýðveldið Laó, Eþíópía, Ýtir",
                "windows-1252~Dèan gnìomh às dèidh Lùnastal",
                "windows-1252~gjithçka është në shtëpi",
                "windows-1252~Digeriñ, moullañ, Lañser",
                "windows-1252~Véase «file», 5 µg",
                "windows-1252~Price¹",
                "windows-1252~Võrumaa, Jõgeva, Pärnu",
                "windows-1252~août, García, Søren, Škoda, Genève",
                "windows-1252~São Lourenço, Guðrún, Zoë",
                "windows-1252~irmã, amanhã, ciência, nºs 3 e 4",
                "windows-1252~Größe¹, 12 ft³",
                "windows-1252~äöüß ÄÖÜ æøå àèìòù abcdõäöü"
            })
    void aLegacyEncodingIsReadWithANotice(String encoding, String text) {
        List<Object> notes = new ArrayList<>();

        ImportReport report = from(encoding, text).forEach(row -> notes.add(row.get("note")));

        assertThat(notes).containsExactly(text);
        assertThat(report.notices()).singleElement().asString().containsIgnoringCase(encoding);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '~',
            value = {
                "windows-1250~Łódź, Wrocław, Gdańsk",
                "windows-1250~Jiří Dvořák z Plzně",
                "windows-1250~Petrović",
                "windows-1250~în această casă",
                "windows-1250~első kísérlet",
                "windows-1250~două fişiere şi o ţară",
                "windows-1254~Işık Yıldırım",
                "windows-1250~Niedostępne państwo",
                "windows-1250~Zvočna kartica, različnih",
                "windows-1250~Română, Engleză, Réunion, fără, există, în, Cehă, arhivă",
                "windows-1250~Német billentyűk",
                "windows-1250~Jiří Dvořák, Petrović, Müller",
                "ISO-8859-2~Spojení přes síť",
                "windows-1254~Kasım, Yazdır",
                "windows-1257~Anglų kalbos įrašas nėra klaviatūros",
                "windows-1257~Nederīgs arhīvs, kļūda",
                "windows-1251~Москва",
                "windows-1253~Αθήνα",
                "windows-31j~東京都",
                "x-MacRoman~Müller, Genève",
                "IBM850~Gebäude, réservé"
            })
    void anEncodingThatIsNotSureMustBeSet(String encoding, String text) {
        List<Object> notes = new ArrayList<>();

        assertThatThrownBy(() -> from(encoding, text).forEach(notes::add))
                .isInstanceOf(ImportException.class)
                .hasMessageContaining("--encoding");
        from(encoding, text).encoding(Charset.forName(encoding)).forEach(row -> notes.add(row.get("note")));
        assertThat(notes).containsExactly(text);
    }
}
