package io.modelstore.jpa;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.modelstore.repository.ModelRepository;
import io.modelstore.repository.Query;
import jakarta.persistence.AttributeConverter;
import jakarta.persistence.AttributeOverride;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Converter;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.EnumeratedValue;
import jakarta.persistence.Id;
import jakarta.persistence.Index;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.Table;
import jakarta.persistence.Transient;
import jakarta.persistence.UniqueConstraint;
import jakarta.persistence.Version;
import java.util.List;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.data.repository.query.ListQueryByExampleExecutor;

/** Entities that use the annotations on classes and plain columns. */
final class Customers {

    private Customers() {}

    enum Tier {
        SILVER,
        @JsonProperty("au")
        GOLD,
        BLACK
    }

    enum Size {
        SMALL(10),
        LARGE(20);

        @EnumeratedValue
        private final int code;

        Size(int code) {
            this.code = code;
        }
    }

    record Cents(long amount) {}

    @Converter(autoApply = true)
    static class CentsConverter implements AttributeConverter<Cents, Long> {
        @Override
        public Long convertToDatabaseColumn(Cents cents) {
            return cents == null ? null : cents.amount();
        }

        @Override
        public Cents convertToEntityAttribute(Long amount) {
            return amount == null ? null : new Cents(amount);
        }
    }

    static class Commas implements AttributeConverter<List<String>, String> {
        @Override
        public String convertToDatabaseColumn(List<String> words) {
            return words.isEmpty() ? null : String.join(",", words);
        }

        @Override
        public List<String> convertToEntityAttribute(String text) {
            return text == null ? List.of() : List.of(text.split(","));
        }
    }

    static class YesNo implements AttributeConverter<Boolean, Character> {
        @Override
        public Character convertToDatabaseColumn(Boolean flag) {
            return Boolean.TRUE.equals(flag) ? 'Y' : 'N';
        }

        @Override
        public Boolean convertToEntityAttribute(Character letter) {
            return letter != null && letter == 'Y';
        }
    }

    @Embeddable
    record Position(int gridX, Tier zone) {}

    @Embeddable
    static class Address {
        String streetName;
        boolean checked;
        Position position;

        protected Address() {}

        Address(String streetName, Position position) {
            this.streetName = streetName;
            this.position = position;
        }
    }

    @MappedSuperclass
    abstract static class Versioned {
        @Id
        Integer id;

        @Version
        long version;
    }

    @Entity(name = "Customer")
    @Table(
            name = "shopCustomers",
            uniqueConstraints = @UniqueConstraint(columnNames = {"fullName", "tier"}),
            indexes = @Index(columnList = "tier desc, work_street"))
    @AttributeOverride(name = "id", column = @Column(name = "customer_no"))
    static class Customer extends Versioned {
        @Column(name = "fullName", nullable = false)
        String name;

        @Column(name = "\"MailAddress\"", unique = true)
        String email;

        String homeURL;
        String line2Text;

        @Column(updatable = false)
        String createdBy;

        @Column(insertable = false)
        String changedBy;

        @Column(name = "customer_no", insertable = false, updatable = false)
        Integer number;

        @Transient
        String password;

        Tier tier = Tier.SILVER;

        @Enumerated(EnumType.STRING)
        Tier wantedTier;

        Size size;
        Cents balance;

        @Convert(converter = Commas.class)
        List<String> tags = List.of();

        @Convert(converter = YesNo.class)
        boolean vip;

        Address home;

        @Embedded
        @AttributeOverride(name = "streetName", column = @Column(name = "work_street"))
        @AttributeOverride(name = "checked", column = @Column(name = "work_checked"))
        @AttributeOverride(name = "position.gridX", column = @Column(name = "work_x"))
        @AttributeOverride(name = "position.zone", column = @Column(name = "work_zone"))
        Address work;

        protected Customer() {}

        Customer(int id, String name, Tier tier) {
            this.id = id;
            this.name = name;
            this.tier = tier;
            this.wantedTier = tier;
        }
    }

    @Embeddable
    static class SeatKey {
        @Column(name = "hall_no")
        int hall;

        Tier seatClass;

        protected SeatKey() {}

        SeatKey(int hall, Tier seatClass) {
            this.hall = hall;
            this.seatClass = seatClass;
        }

        @Override
        public boolean equals(Object other) {
            return other instanceof SeatKey key && hall == key.hall && seatClass == key.seatClass;
        }

        @Override
        public int hashCode() {
            return hall;
        }
    }

    @Entity(name = "Seat")
    static class Seat {
        @EmbeddedId
        @AttributeOverride(name = "seatClass", column = @Column(name = "grade"))
        SeatKey key;

        String holder;
    }

    @Embeddable
    record Isbn(String isbnDigits) {}

    @Entity
    static class Book {
        @EmbeddedId
        Isbn id;

        String title;
    }

    record Summary(String name, Tier tier, boolean vip, Cents balance) {}

    interface CustomerRepository extends ModelRepository<Customer, Integer>, ListQueryByExampleExecutor<Customer> {
        List<Customer> findByName(String name);

        List<Customer> findByTierGreaterThanOrderByTierDesc(Tier tier);

        List<Customer> findByTierInAndWantedTier(List<Tier> tiers, Tier wanted);

        List<Customer> findByBalanceGreaterThan(Cents least);

        List<Customer> findByVipTrue();

        List<Customer> findByWorkPositionZone(Tier zone);

        List<Customer> findByWork(Address address);

        List<Customer> findByWorkIsNull();

        Window<Customer> findFirst2ByOrderByTierDesc(ScrollPosition position);

        @Query("select full_name as name, tier, vip, balance from shop_customers where coalesce(size, 10) = :size")
        List<Summary> summaries(Size size);

        @Query("select max(balance) from shop_customers")
        Cents highestBalance();
    }
}
