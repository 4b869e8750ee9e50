package io.modelstore.mapping;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAnyGetter;
import com.fasterxml.jackson.annotation.JsonAnySetter;
import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonFilter;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonRawValue;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.JsonView;
import com.fasterxml.jackson.annotation.Nulls;
import io.modelstore.Inline;
import io.modelstore.Model;
import io.modelstore.Stored;
import io.modelstore.ValueConverter;
import io.modelstore.testing.SqliteOnly;
import io.modelstore.testing.StoreFixture;
import java.time.Instant;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.data.annotation.Id;
import org.springframework.data.annotation.Transient;
import org.springframework.data.domain.Sort;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.annotation.JsonDeserialize;
import tools.jackson.databind.annotation.JsonNaming;
import tools.jackson.databind.annotation.JsonSerialize;
import tools.jackson.databind.module.SimpleModule;

@ExtendWith(OutputCaptureExtension.class)
class AnnotationsTest extends StoreFixture {

    @Test
    @SqliteOnly
    void namesComeFromJackson() {
        @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
        record Named(
                @Id long orderNumber,
                String firstName,
                @JsonProperty("surname") String lastName) {}

        assertComesBackEqual(new Named(1, "a", "b"));
        assertThat(column("select name from pragma_table_info('Named')"))
                .containsExactly("order_number", "first_name", "surname");
        assertThat(store.table(Named.class)
                        .query()
                        .orderBy(Sort.by("lastName", "first_name"))
                        .list())
                .hasSize(1);
    }

    record UserId(@JsonValue UUID value) {}

    record Cents(@JsonValue long amount) {}

    enum Size {
        SMALL;

        @JsonValue
        String code() {
            return "S";
        }
    }

    record Account(UserId id, Cents balance, Size size, Map<Size, Cents> prices) {
        @JsonCreator
        static Account of(
                @JsonProperty("size") Size size,
                @JsonProperty("id") UserId id,
                @JsonProperty("balance") Cents balance,
                @JsonProperty("prices") Map<Size, Cents> prices) {
            return new Account(id, balance, size, prices);
        }
    }

    @Test
    void jsonValueAndJsonCreator() {
        Account account =
                new Account(new UserId(new UUID(1, 2)), new Cents(5), Size.SMALL, Map.of(Size.SMALL, new Cents(7)));

        assertComesBackEqual(account);
        assertThat(store.findById(Account.class, account.id)).contains(account);
        assertThat(engine.query("select balance, size, prices from Account"))
                .containsExactly(Map.of("balance", 5L, "size", "S", "prices", "{\"S\":7}"));
        assertThat(store.table(Account.class).where("balance > ?", new Cents(4)).count())
                .isEqualTo(1);
    }

    record Country(Long id) {}

    record Place(String town, int floor, Country country) {}

    record Trip(@JsonUnwrapped Place stop) {}

    record Parcel(
            long id,
            @JsonUnwrapped(prefix = "from_") Place from,
            @JsonUnwrapped(prefix = "to_") Place to,
            List<Trip> trips) {}

    @Test
    void unwrappedObjectsBecomeColumnsAndKeepNullApartFromEmpty() {
        Place blank = new Place(null, 0, null);
        assertComesBackEqual(new Parcel(1, null, blank, List.of(new Trip(null), new Trip(blank))));

        Parcel saved = store.save(new Parcel(1, new Place("Oslo", 2, new Country(null)), null, null));

        assertThat(saved.from.country.id).isEqualTo(1);
        assertThat(store.table(Parcel.class)
                        .where("from_town = 'Oslo'")
                        .orderBy(Sort.by("from.floor"))
                        .list())
                .containsExactly(saved);
    }

    static class Open {
        public long id;
        public Open inner;
        private final Map<String, Object> rest = new LinkedHashMap<>();

        @JsonAnyGetter
        Map<String, Object> others() {
            return rest;
        }

        @JsonAnySetter
        void put(String name, Object value) {
            rest.put(name, value);
        }
    }

    record OpenRecord(long id, @JsonAnyGetter @JsonAnySetter Map<String, Object> rest) {}

    @Test
    void anyGetter(CapturedOutput output) {
        record Holder(
                long id,
                Open table,
                @Inline Open json,
                OpenRecord other,
                @Inline OpenRecord otherJson) {}
        Open open = new Open();
        open.put("colour", "red");
        open.put("weight", 5L);
        OpenRecord record = new OpenRecord(1, Map.of("a", List.of(1)));
        Holder holder = new Holder(1, open, open, record, record);

        assertThat(reloaded(holder)).usingRecursiveComparison().isEqualTo(holder);
        assertThat(output).doesNotContain("not stored");
        open.put("id", "clashes with the real id");
        assertRefused(holder, "Holder.json");
    }

    static class Reverse extends ValueSerializer<String> {
        @Override
        public void serialize(String value, JsonGenerator json, SerializationContext context) {
            json.writeString(new StringBuilder(value).reverse().toString());
        }
    }

    static class Unreverse extends ValueDeserializer<String> {
        @Override
        public String deserialize(JsonParser json, DeserializationContext context) {
            return new StringBuilder(json.getString()).reverse().toString();
        }
    }

    static class Mask extends ValueSerializer<Object> {
        @Override
        public void serialize(Object value, JsonGenerator json, SerializationContext context) {
            json.writeString("***");
        }
    }

    @Test
    void customSerializers() {
        record Secret(
                long id,

                @JsonSerialize(using = Reverse.class) @JsonDeserialize(using = Unreverse.class)
                String code,

                @JsonSerialize(contentUsing = Reverse.class) @JsonDeserialize(contentUsing = Unreverse.class)
                List<String> codes) {}
        record Lossy(
                long id,

                @JsonSerialize(using = Mask.class) @JsonDeserialize(using = Unreverse.class)
                String code) {}

        assertComesBackEqual(new Secret(1, "abc", List.of("de")));
        assertThat(value("select cast(code as text) || cast(codes as text) from Secret"))
                .isEqualTo("\"cba\"[\"ed\"]");
        assertThat(store.table(Secret.class).where("code = ?", "abc").count()).isEqualTo(1);
        assertRefused(new Lossy(1, "abc"), "Lossy.code", "would not come back equal");
    }

    static final class Foreign {
        private final String serial;
        private final BitSet flags;

        Foreign(String serial, BitSet flags) {
            this.serial = serial;
            this.flags = flags;
        }
    }

    @Model(table = "Devices")
    abstract static class ForeignMixIn {
        @Id
        String serial;

        @JsonProperty
        BitSet flags;

        @JsonCreator
        ForeignMixIn(@JsonProperty("serial") String serial, @JsonProperty("flags") BitSet flags) {}
    }

    @Test
    void mixInsAndModules() {
        SimpleModule bits = new SimpleModule()
                .addSerializer(BitSet.class, new ValueSerializer<BitSet>() {
                    @Override
                    public void serialize(BitSet value, JsonGenerator json, SerializationContext context) {
                        json.writePOJO(value.toLongArray());
                    }
                })
                .addDeserializer(BitSet.class, new ValueDeserializer<BitSet>() {
                    @Override
                    public BitSet deserialize(JsonParser json, DeserializationContext context) {
                        return BitSet.valueOf(context.readValue(json, long[].class));
                    }
                });
        reopen(settings.customizer(
                builder -> builder.addMixIn(Foreign.class, ForeignMixIn.class).addModule(bits)));

        assertThat(reloaded(new Foreign("s", BitSet.valueOf(new long[] {5}))).flags.stream())
                .containsExactly(0, 2);
        assertThat(value("select serial || flags from Devices")).isEqualTo("s[5]");
    }

    @JsonInclude(JsonInclude.Include.NON_EMPTY)
    @JsonFilter("web")
    @JsonIgnoreProperties(value = "created", allowGetters = true)
    static class ForTheWeb {
        public long id;
        public String created;
        public List<String> empty = List.of("preset");

        @JsonProperty(access = JsonProperty.Access.READ_ONLY)
        private String token;

        private String password;

        @JsonView(String.class)
        public String internal;

        @JsonFormat(pattern = "yyyy", timezone = "UTC")
        public Instant at;

        @JsonSerialize(using = Mask.class)
        public String card;

        @JsonRawValue
        public String raw;

        @JsonSetter(nulls = Nulls.SKIP)
        public String cleared = "preset";

        public String getToken() {
            return token;
        }

        @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
        public void setPassword(String password) {
            this.password = password;
        }

        @JsonProperty(access = JsonProperty.Access.READ_ONLY)
        public List<String> getComputed() {
            throw new IllegalStateException("A computed getter is not state");
        }
    }

    record WebRecord(
            long id,

            @JsonProperty(access = JsonProperty.Access.READ_ONLY)
            String token,

            @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
            String password) {
        public String getLabel() {
            return token + id;
        }
    }

    @Test
    @SqliteOnly
    void settingsForTheWebLoseNothing(CapturedOutput output) {
        record Both(
                long id,
                ForTheWeb table,
                @Inline ForTheWeb json,
                WebRecord record,
                @Inline WebRecord recordJson) {}
        ForTheWeb web = new ForTheWeb();
        web.created = "c";
        web.empty = List.of();
        web.token = "t";
        web.password = "p";
        web.internal = "i";
        web.at = Instant.ofEpochSecond(99_999, 1);
        web.card = "4111";
        web.raw = "{ not json";
        web.cleared = null;
        Both both = new Both(1, web, web, new WebRecord(1, "t", "p"), new WebRecord(2, "u", "q"));

        assertThat(reloaded(both)).usingRecursiveComparison().isEqualTo(both);
        assertThat(column("select name from pragma_table_info('WebRecord')"))
                .containsExactly("id", "token", "password");
        assertThat(output).doesNotContain("not stored");
    }

    @JsonIgnoreProperties({"listed", "listedButKept"})
    static class Hiding {
        public Long id;
        public String listed = "";

        @Stored
        public String listedButKept;

        @JsonIgnore
        public String ignored;

        private String invisible;
        private transient String cache;

        @Transient
        public String scratch;

        @Stored
        private String kept;

        @Stored
        private String keptUnseen;

        @JsonIgnore
        public String getKept() {
            return kept;
        }
    }

    record HidingInJson(
            @JsonIgnore String gone,
            @JsonIgnore @Stored String stays,
            @Transient int quiet) {}

    @Test
    void hiddenFieldsAreReportedOnceUnlessStoredOrTransient(CapturedOutput output) {
        record Outer(
                Long id,
                Hiding hiding,
                HidingInJson json,
                @JsonIgnore String note) {}
        Hiding hiding = new Hiding();
        hiding.kept = "k";
        hiding.keptUnseen = "u";
        hiding.listedButKept = "l";
        hiding.scratch = "s";

        store.table(Outer.class);
        String reported = output.getAll();
        Outer saved = store.save(new Outer(null, hiding, new HidingInJson("g", "s", 1), "note"));
        Outer loaded = store.findAll(Outer.class).get(0);

        assertThat(reported)
                .contains("come back: listed, ignored, invisible.", "come back: gone.", "come back: note.", "@Stored");
        assertThat(output.getAll()).isEqualTo(reported);
        assertThat(saved.note)
                .as("the returned copy keeps what the file does not")
                .isEqualTo("note");
        assertThat(loaded.hiding)
                .extracting("kept", "keptUnseen", "listedButKept", "scratch")
                .containsExactly("k", "u", "l", null);
        assertThat(loaded.json).isEqualTo(new HidingInJson(null, "s", 0));
    }

    @Test
    void aConverterThatLosesSomethingIsRefused() {
        record Name(String first, String last) {}
        record Guest(long id, Name name, Map<Name, List<Name>> friends) {}
        reopen(settings.converter(ValueConverter.of(
                Name.class,
                name -> name.first + "," + name.last,
                text -> new Name(text.split(",")[0], text.split(",")[1]))));
        Name plain = new Name("a", "b");

        assertRefused(new Guest(1, new Name("a,b", "c"), null), "Guest.name", "would not come back equal");
        assertComesBackEqual(new Guest(1, plain, Map.of(plain, List.of(plain))));
        assertThat(value("select friends from Guest")).isEqualTo("{\"a,b\":[\"a,b\"]}");
    }
}
