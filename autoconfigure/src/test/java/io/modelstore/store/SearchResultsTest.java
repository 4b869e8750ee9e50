package io.modelstore.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.ModelTable;
import io.modelstore.Searchable;
import io.modelstore.testing.StoreFixture;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A search finds the same rows in the same order on every engine, in any script. */
class SearchResultsTest extends StoreFixture {

    record Note(Long id, @Searchable String text) {}

    record Page(
            String id, @Searchable String title, @Searchable String body) {}

    private <T> List<T> found(Class<T> type, String text) {
        return store.table(type).search(text).list();
    }

    @ParameterizedTest
    @CsvSource({
        "北京, 我喜欢北京的秋天, 东北，京城",
        "秋, 我喜欢北京的秋天, 春天",
        "天気, 東京の天気は晴れです, 気天",
        "ガス, ｶﾞｽ料金, カス",
        "iphone, 新しいiPhoneです, iphones",
        "서울, 서울에서 왔어요, 소울",
        "ไทย, ภาษาไทยง่าย, ภาษาลาว",
        "काम, मेरा काम, कीमा",
        "tromso, Tromsø, Troms",
        "TROMSØ, tromso, Troms",
        "lodz, Łódź, odz",
        "αθηνα, Αθήνα, Αθήναι",
        "ΟΔΟΣ, οδός, οδό",
        "HAUPTSTRASSE, Hauptstraße, Hauptstrase",
        "hauptstraße, HAUPTSTRASSE, Haupt",
        "aero, Ærø, ero",
        "istanbul, İSTANBUL, stanbul",
        "dong, Đồng, ong",
        "елка, Ёлка, лка",
        "мой, МОЙ, мои",
        "كتب, كَتَبَ, كاتب",
        "file, ﬁle, le",
        "java, Java™, JavaTM",
        "hello, hello🤔, hell",
    })
    void findsItsRowAndNoOther(String search, String text, String other) {
        store.saveAll(List.of(new Note(1L, text), new Note(2L, other), new Note(3L, null)));

        assertThat(found(Note.class, search)).containsExactly(new Note(1L, text));
        assertThat(store.table(Note.class).searchRaw(search).list()).containsExactly(new Note(1L, text));

        store.save(new Note(1L, other));
        assertThat(found(Note.class, search)).isEmpty();
    }

    @Test
    void phrasesRanksAndRawQueries() {
        Note once = store.save(new Note(1L, "北京的秋天 and a long way round to Große Straße"));
        Note twice = store.save(new Note(2L, "北京，北京 Straße große"));

        assertThat(found(Note.class, "北京")).containsExactly(twice, once);
        assertThat(found(Note.class, "\"grosse strasse\"")).containsExactly(once);
        assertThat(found(Note.class, "秋天 北京")).containsExactly(once);
        assertThat(store.table(Note.class).searchRaw("北京 NOT 秋天").list()).containsExactly(twice);
    }

    private ModelTable<Page> pages() {
        store.saveAll(List.of(
                new Page("a", "Tea", "green tea and a long story about water and cups"),
                new Page("b", "Water", "tea"),
                new Page("c", "Green", "tea water water water"),
                new Page("d", null, "Don't drink v1.2 of ann@example.org <b>"),
                new Page("e", "Coffee", null),
                new Page("f", "Milk", "white"),
                new Page("g", "Juice", "orange"),
                new Page("h", "Wine", "red")));
        return store.table(Page.class);
    }

    private static String ids(List<Page> pages) {
        return pages.stream().map(Page::id).collect(Collectors.joining());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '`',
            value = {
                "tea | bac",
                "water tea | bca",
                "\"green tea\" | a",
                "don't | d",
                "v1.2 example b | d",
                "tea - | bac",
                "tea OR coffee | ``",
                "`` | ``"
            })
    void wordsAndPhrases(String search, String expected) {
        assertThat(ids(pages().search(search).list())).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource({
        "wat*, cba",
        "coffee OR tea, ebac",
        "tea NOT green, b",
        "(milk OR juice) AND orange, g",
        "milk OR juice AND orange, gf",
        "green + te*, a"
    })
    void rawQueries(String query, String expected) {
        assertThat(ids(pages().searchRaw(query).list())).isEqualTo(expected);
    }

    @Test
    void followsEveryKindOfWrite() {
        ModelTable<Page> pages = pages();

        engine.execute("UPDATE \"Page\" SET body = 'Łódź' WHERE id = 'b'");
        pages.search("cups").update(Map.of("title", "Tromsø"));
        pages.search("coffee").delete();

        assertThat(ids(pages.search("lodz").list())).isEqualTo("b");
        assertThat(ids(pages.search("tromso").stream().toList())).isEqualTo("a");
        assertThat(pages.search("coffee").count()).isZero();
    }

    @Test
    void readsALongTextToItsEnd() {
        String words = IntStream.range(0, 150_000).mapToObj(i -> "w" + i).collect(Collectors.joining(" "));
        String longWord = "x".repeat(5_000);
        store.saveAll(List.of(new Note(1L, words), new Note(2L, longWord + "a"), new Note(3L, longWord + "b")));

        assertThat(found(Note.class, "\"w149998 w149999\"")).map(Note::id).containsExactly(1L);
        assertThat(found(Note.class, longWord + "b")).map(Note::id).containsExactly(3L);
    }
}
