package io.modelstore.lombok;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonDeserialize;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.deser.std.StringDeserializer;
import com.fasterxml.jackson.databind.ser.std.ToStringSerializer;
import java.util.List;
import lombok.Builder;
import lombok.Value;
import lombok.extern.jackson.Jacksonized;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.dao.InvalidDataAccessApiUsageException;

@ExtendWith(OutputCaptureExtension.class)
class JacksonTwoTest extends LombokFixture {

    @Value
    @Builder
    @Jacksonized
    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    static class Parcel {
        @JsonSerialize(using = ToStringSerializer.class)
        long id;

        String postCode;
    }

    @Test
    void whatLosesNothingIsNamedOnceEvenInAStrictStore(CapturedOutput log) {
        store.save(Parcel.builder().id(1).postCode("0150").build());
        store.save(Parcel.builder().id(2).build());

        assertThat(row("Parcel")).isEqualTo("id=1 postCode=0150");
        assertThat(log.getAll())
                .containsOnlyOnce("Parcel has annotations of Jackson 2")
                .contains("@JsonNaming on the class", "@JsonDeserialize on the class", "@JsonSerialize on id")
                .contains("tools.jackson.databind.annotation");
    }

    record Card(
            @JsonSerialize(using = ToStringSerializer.class) @JsonDeserialize(using = StringDeserializer.class)
            String number) {}

    record Wallet(long id, List<Card> cards) {}

    @Test
    void aDeserializerInsideJsonIsRefusedIfStrictAndOtherwiseNamed(CapturedOutput log) {
        Wallet wallet = new Wallet(1, List.of(new Card("4711")));

        assertThatThrownBy(() -> store.save(wallet))
                .isInstanceOf(InvalidDataAccessApiUsageException.class)
                .hasMessageContaining("@JsonDeserialize on number");
        assertThat(database.table("Wallet").exists()).isFalse();

        beLenient();
        store.save(wallet);
        assertThat(store.findAll(Wallet.class)).containsExactly(wallet);
        assertThat(log.getAll()).containsOnlyOnce("Card has annotations of Jackson 2");
    }

    @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
    @tools.jackson.databind.annotation.JsonNaming(
            tools.jackson.databind.PropertyNamingStrategies.SnakeCaseStrategy.class)
    record Letter(long id, String postCode) {}

    @Test
    void oneWithItsTwinBesideItIsNoMistake(CapturedOutput log) {
        roundTrip(new Letter(1, "0150"));

        assertThat(row("Letter")).isEqualTo("id=1 post_code=0150");
        assertThat(log.getAll()).doesNotContain("Jackson 2");
    }
}
