package io.modelstore.repository;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.modelstore.Indexed;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Finders that search an index must find what Java finds. */
class IndexedTextTest extends StoreFixture {

    /** Letters with odd cases, the neighbours of ASCII's letters, and the ends of each length of UTF-8 and UTF-16. */
    private static final int[] ALPHABET = IntStream.concat(
                    "sSsSßẞſkKiIİıσςΣfFﬁﬃtﬅzZÿŸǅǆǄ@[`{ 1".codePoints(),
                    IntStream.of(0, 0x7F, 0x307, 0x212A, 0xD7FF, 0xE000, 0xFFFD, 0x10400, 0x10428, 0x10FFFF))
            .toArray();

    record Item(Long id, @Indexed String sku) {}

    interface Items extends ModelRepository<Item, Long> {
        List<Item> findBySkuStartingWith(String start);

        List<Item> findBySkuLike(String pattern);

        List<Item> findBySkuIgnoreCase(String sku);

        List<Item> findBySkuNotIgnoreCase(String sku);

        List<Item> findBySkuInIgnoreCase(Collection<String> skus);

        List<Item> findBySkuStartingWithIgnoreCase(String start);

        List<Item> findBySkuLikeIgnoreCase(String pattern);
    }

    private final Random random = new Random(1);
    private Items items;
    private List<Item> all;

    private static String fold(String text) {
        return text.toLowerCase(Locale.ROOT)
                .toUpperCase(Locale.ROOT)
                .toLowerCase(Locale.ROOT)
                .replace('ς', 'σ');
    }

    private String randomText() {
        StringBuilder text = new StringBuilder();
        int letters = random.nextBoolean() ? 10 : ALPHABET.length;
        random.ints(random.nextInt(5), 0, letters).forEach(i -> text.appendCodePoint(ALPHABET[i]));
        return engine.holds(text.toString()) ? text.toString() : randomText();
    }

    private void save(Stream<String> skus) {
        items = new ModelRepositoryFactory(store).getRepository(Items.class);
        items.saveAll(skus.map(sku -> new Item(null, sku)).toList());
        all = items.findAll();
    }

    private void assertFinds(List<Item> found, String argument, Predicate<String> expected) {
        assertThat(found.stream().map(Item::id).sorted())
                .as(
                        "for %s",
                        argument.codePoints().mapToObj(Integer::toHexString).toList())
                .isEqualTo(all.stream()
                        .filter(item -> item.sku() != null && expected.test(item.sku()))
                        .map(Item::id)
                        .sorted()
                        .toList());
    }

    private void assertFindsAsJavaDoes(String text) {
        String folded = fold(text);
        Predicate<String> same = sku -> fold(sku).equals(folded);
        Predicate<String> sameStart = sku -> fold(sku).startsWith(folded);
        assertFinds(items.findBySkuStartingWith(text), text, sku -> sku.startsWith(text));
        assertFinds(items.findBySkuIgnoreCase(text), text, same);
        assertFinds(items.findBySkuStartingWithIgnoreCase(text), text, sameStart);
        assertFinds(items.findBySkuLikeIgnoreCase(text + "%"), text, sameStart);
        String other = randomText();
        assertFinds(
                items.findBySkuInIgnoreCase(List.of(text, other, text)),
                text + "," + other,
                same.or(sku -> fold(sku).equals(fold(other))));
    }

    private void assertRandomTextsAreFound() {
        save(Stream.concat(
                Stream.of((String) null), Stream.generate(this::randomText).limit(400)));
        for (int i = 0; i < 120; i++) {
            String text = randomText();
            assertFindsAsJavaDoes(text);
            assertFinds(items.findBySkuLike(text + "%"), text, sku -> sku.startsWith(text));
        }
    }

    @Test
    void findsWhatJavaFinds() {
        assertRandomTextsAreFound();

        assertThat(items.findBySkuNotIgnoreCase("ß"))
                .hasSize(all.size() - items.findBySkuIgnoreCase("SS").size());
        assertThat(items.findBySkuInIgnoreCase(List.of())).isEmpty();
    }

    @Test
    void findsEveryCharacterThatHasAnotherCase() {
        List<String> cased = IntStream.rangeClosed(0, Character.MAX_CODE_POINT)
                .filter(Character::isDefined)
                .mapToObj(Character::toString)
                .filter(character -> !fold(character).equals(character))
                .toList();
        save(cased.stream());

        assertThat(items.findBySkuInIgnoreCase(
                        cased.stream().map(IndexedTextTest::fold).toList()))
                .hasSameSizeAs(cased);
    }

    @Test
    void findsLongValues() {
        String text = "Straße ist kein Kuss ".repeat(2_000);
        save(Stream.of(text, text.toUpperCase(Locale.ROOT), fold(text), text + "!", text.substring(1)));

        assertThat(items.findBySkuIgnoreCase(text)).hasSize(3);
        assertThat(items.findBySkuStartingWithIgnoreCase(text)).hasSize(4);
    }

    @SqliteOnly
    @ParameterizedTest
    @ValueSource(strings = {"TEXT", "TEXT COLLATE NOCASE", "VARCHAR(9) COLLATE \"nocase\" NULL", "TEXT COLLATE RTRIM"})
    void findsTheSameInAnExistingTable(String column) {
        engine.execute("CREATE TABLE Item (id INTEGER PRIMARY KEY, sku " + column + ")");

        assertRandomTextsAreFound();
    }

    @SqliteOnly
    @ParameterizedTest
    @ValueSource(strings = {"", "NUMERIC", "TEXT"})
    void findsNumbersByTheirText(String type) {
        engine.execute("CREATE TABLE Item (id INTEGER PRIMARY KEY, sku " + type + ")");
        engine.execute("INSERT INTO Item (sku) VALUES (12), (120), (1.5), (-1), ('12a'), (2)");
        save(Stream.of("1x"));

        for (String start : List.of("1", "12", "-", "1.")) {
            assertFinds(items.findBySkuStartingWith(start), start, sku -> sku.startsWith(start));
            assertFinds(items.findBySkuLike(start + "%"), start, sku -> sku.startsWith(start));
            assertFinds(items.findBySkuStartingWithIgnoreCase(start), start, sku -> sku.startsWith(start));
        }
    }

    @Test
    @SqliteOnly
    void findsTextThatAnotherProgramStoredAsBytes() {
        save(Stream.of("kiss", "Kit", "z"));
        engine.execute("INSERT INTO Item (sku) VALUES (?), (CAST(x'6bc3' AS TEXT))", (Object) "KISS".getBytes(UTF_8));
        all = items.findAll();

        List.of("K", "k", "kiß", "z").forEach(this::assertFindsAsJavaDoes);
    }

    @SqliteOnly
    @ParameterizedTest
    @ValueSource(strings = {"UTF-16le", "UTF-16be"})
    void findsTheSameInAFileOfAnotherEncoding(String encoding) throws SQLException {
        close();
        folder = folder.resolve(encoding);
        assertThat(folder.toFile().mkdir()).isTrue();
        try (Connection other = DriverManager.getConnection("jdbc:sqlite:" + file());
                Statement statement = other.createStatement()) {
            statement.execute("PRAGMA encoding = '" + encoding + "'");
            statement.execute("CREATE TABLE other (a)");
        }
        open();
        List<String> skus = new ArrayList<>(List.of("ÿ", "Ÿa", "Kuß", "kuss", "ku", "kū", "😀", "k😀", "Ā"));
        save(skus.stream());

        assertThat(value("PRAGMA encoding")).isEqualTo(encoding);
        skus.forEach(this::assertFindsAsJavaDoes);
    }
}
