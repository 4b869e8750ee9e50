package io.modelstore.jpa;

import static jakarta.persistence.CascadeType.ALL;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.AttributeOverride;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Embeddable;
import jakarta.persistence.Embedded;
import jakarta.persistence.EmbeddedId;
import jakarta.persistence.Entity;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import jakarta.persistence.OrderBy;
import jakarta.persistence.PostLoad;
import jakarta.persistence.PostPersist;
import jakarta.persistence.PostRemove;
import jakarta.persistence.PostUpdate;
import jakarta.persistence.PrePersist;
import jakarta.persistence.PreRemove;
import jakarta.persistence.PreUpdate;
import jakarta.persistence.Table;
import jakarta.persistence.Transient;
import jakarta.persistence.Version;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;

/** An entity model that uses every annotation which the store applies. */
final class Harbour {

    static final Class<?>[] ENTITIES = {Ship.class, Licence.class, Port.class, Berth.class, Voyage.class, Cargo.class};

    /** What the callbacks have heard, such as "PrePersist Tern". */
    static final List<String> HEARD = new ArrayList<>();

    private Harbour() {}

    @MappedSuperclass
    abstract static class Registered {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        @Column(name = "RegisteredName", nullable = false, unique = true)
        String name;

        @Version
        Long revision;

        @Column(updatable = false)
        String registeredAs;

        @Transient
        String label;

        @PrePersist
        void beforeInsert() {
            registeredAs = name;
            HEARD.add("PrePersist " + name);
        }

        @PostPersist
        void afterInsert() {
            HEARD.add("PostPersist " + name);
        }

        @PreUpdate
        void beforeUpdate() {
            HEARD.add("PreUpdate " + name);
        }

        @PostUpdate
        void afterUpdate() {
            HEARD.add("PostUpdate " + name);
        }

        @PreRemove
        void beforeDelete() {
            HEARD.add("PreRemove " + name);
        }

        @PostRemove
        void afterDelete() {
            HEARD.add("PostRemove " + name);
        }

        @PostLoad
        void afterLoad() {
            label = name + " #" + id;
        }
    }

    enum Rig {
        SLOOP,
        KETCH,
        SCHOONER
    }

    @Embeddable
    record Position(Double latitude, Double longitude) {}

    static class Flags implements AttributeConverter<List<String>, String> {
        @Override
        public String convertToDatabaseColumn(List<String> flags) {
            return String.join("/", flags);
        }

        @Override
        public List<String> convertToEntityAttribute(String text) {
            return List.of(text.split("/"));
        }
    }

    @Entity(name = "Ship")
    @Table(name = "ships")
    static class Ship extends Registered {
        @Enumerated(EnumType.STRING)
        Rig rig;

        @Enumerated
        Rig formerRig;

        LocalDate launchedOn;
        boolean insured;

        @Convert(converter = Flags.class)
        List<String> flags = List.of("NO");

        @Embedded
        @AttributeOverride(name = "latitude", column = @Column(name = "lat"))
        Position lastSeen;

        @OneToOne(cascade = ALL, orphanRemoval = true)
        Licence licence;

        @ManyToOne
        @JoinColumn(name = "quay", referencedColumnName = "quayName")
        @JoinColumn(name = "berthNo", referencedColumnName = "berthNumber")
        Berth berth;

        @ManyToMany
        @JoinTable(
                name = "port_permits",
                joinColumns = @JoinColumn(name = "ship"),
                inverseJoinColumns = @JoinColumn(name = "port"))
        @OrderBy("code DESC")
        final Set<Port> permits = new LinkedHashSet<>();

        @OneToMany(mappedBy = "ship", cascade = ALL, orphanRemoval = true)
        @OrderBy("sailedAt DESC")
        final List<Voyage> voyages = new ArrayList<>();
    }

    @Entity(name = "Licence")
    static class Licence {
        @Id
        @GeneratedValue
        UUID id;

        Instant issuedAt;

        @OneToOne(mappedBy = "licence")
        Ship ship;
    }

    @Entity(name = "Port")
    static class Port {
        @Id
        String code;

        @ManyToMany(mappedBy = "permits")
        @OrderBy("name")
        List<Ship> ships = new ArrayList<>();
    }

    @Embeddable
    record BerthKey(String quayName, long berthNumber) implements Serializable {}

    @Entity(name = "Berth")
    static class Berth {
        @EmbeddedId
        BerthKey key;

        @ManyToOne(optional = false)
        Port port;
    }

    @Entity(name = "Voyage")
    static class Voyage {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        LocalDateTime sailedAt;

        @ManyToOne(optional = false)
        Ship ship;

        @ManyToOne
        Berth boundFor;

        @OneToMany(cascade = ALL, orphanRemoval = true)
        @JoinColumn(name = "voyage_id", nullable = false)
        @OrderBy("worth")
        List<Cargo> hold = new ArrayList<>();
    }

    @Entity(name = "Cargo")
    static class Cargo {
        @Id
        @GeneratedValue(strategy = GenerationType.IDENTITY)
        Long id;

        BigDecimal worth;
    }
}
