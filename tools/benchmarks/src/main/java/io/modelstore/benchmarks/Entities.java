package io.modelstore.benchmarks;

import jakarta.persistence.AttributeConverter;
import jakarta.persistence.CascadeType;
import jakarta.persistence.Column;
import jakarta.persistence.Convert;
import jakarta.persistence.Entity;
import jakarta.persistence.FetchType;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.JoinTable;
import jakarta.persistence.ManyToMany;
import jakarta.persistence.ManyToOne;
import jakarta.persistence.MappedSuperclass;
import jakarta.persistence.OrderColumn;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.data.domain.Persistable;

/** The JPA view of the same tables. */
@SuppressWarnings({"NullAway.Init", "SameNameButDifferent"})
final class Entities {

    private Entities() {}

    /** Always new, so that a save inserts without first looking for the row. */
    @MappedSuperclass
    abstract static class Row implements Persistable<Long> {
        @Id
        long id;

        @Override
        public Long getId() {
            return id;
        }

        @Override
        public boolean isNew() {
            return true;
        }

        abstract Object toRecord();
    }

    static class IsoDate implements AttributeConverter<LocalDate, String> {
        @Override
        public String convertToDatabaseColumn(LocalDate date) {
            return date.toString();
        }

        @Override
        public LocalDate convertToEntityAttribute(String text) {
            return LocalDate.parse(text);
        }
    }

    @Entity(name = "Member")
    static class Member extends Row {
        String name;
        String email;
        String city;
        int age;
        double score;
        boolean active;
        long joined;

        Member() {}

        Member(Data.Member member) {
            id = member.id();
            name = member.name();
            email = member.email();
            city = member.city();
            age = member.age();
            score = member.score();
            active = member.active();
            joined = member.joined();
        }

        @Override
        Data.Member toRecord() {
            return new Data.Member(id, name, email, city, age, score, active, joined);
        }
    }

    @Entity(name = "Engine")
    static class Engine extends Row {
        String fuel;
        int kilowatts;

        Engine() {}

        Engine(Data.Engine engine) {
            id = engine.id();
            fuel = engine.fuel();
            kilowatts = engine.kilowatts();
        }

        @Override
        Data.Engine toRecord() {
            return new Data.Engine(id, fuel, kilowatts);
        }
    }

    @Entity(name = "Wheel")
    static class Wheel extends Row {
        String brand;
        int inches;

        Wheel() {}

        Wheel(Data.Wheel wheel) {
            id = wheel.id();
            brand = wheel.brand();
            inches = wheel.inches();
        }

        @Override
        Data.Wheel toRecord() {
            return new Data.Wheel(id, brand, inches);
        }
    }

    @Entity(name = "Car")
    static class Car extends Row {
        String model;
        int built;

        @ManyToOne(fetch = FetchType.LAZY, cascade = CascadeType.PERSIST)
        @JoinColumn(name = "engine")
        Engine engine;

        @Column(name = "wheels")
        int wheelCount;

        @ManyToMany(cascade = CascadeType.PERSIST)
        @JoinTable(
                name = "Car_wheels",
                joinColumns = @JoinColumn(name = "holder"),
                inverseJoinColumns = @JoinColumn(name = "target"))
        @OrderColumn(name = "position")
        List<Wheel> wheels;

        Car() {}

        Car(Data.Car car) {
            id = car.id();
            model = car.model();
            built = car.built();
            engine = new Engine(car.engine());
            wheelCount = car.wheels().size();
            wheels = new ArrayList<>(car.wheels().stream().map(Wheel::new).toList());
        }

        @Override
        Data.Car toRecord() {
            return new Data.Car(
                    id,
                    model,
                    built,
                    engine.toRecord(),
                    wheels.stream().map(Wheel::toRecord).toList());
        }
    }

    @Entity(name = "Artist")
    static class Artist extends Row {
        String name;

        @Override
        Chinook.Artist toRecord() {
            return new Chinook.Artist(id, name);
        }
    }

    @Entity(name = "Genre")
    static class Genre extends Row {
        String name;

        @Override
        Chinook.Genre toRecord() {
            return new Chinook.Genre(id, name);
        }
    }

    @Entity(name = "Album")
    static class Album extends Row {
        String title;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "artist")
        Artist artist;

        @Override
        Chinook.Album toRecord() {
            return new Chinook.Album(id, title, artist.toRecord());
        }
    }

    @Entity(name = "Track")
    static class Track extends Row {
        String name;
        int milliseconds;
        BigDecimal price;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "album")
        Album album;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "genre")
        Genre genre;

        @Override
        Chinook.Track toRecord() {
            return new Chinook.Track(id, name, album.toRecord(), genre.toRecord(), milliseconds, price);
        }
    }

    @Entity(name = "Employee")
    static class Employee extends Row {
        String name;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "manager")
        @Nullable
        Employee manager;

        @Override
        Chinook.Employee toRecord() {
            return new Chinook.Employee(id, name, manager == null ? null : manager.toRecord());
        }
    }

    @Entity(name = "Customer")
    static class Customer extends Row {
        String name;
        String email;
        String country;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "rep")
        Employee rep;

        @Override
        Chinook.Customer toRecord() {
            return new Chinook.Customer(id, name, email, country, rep.toRecord());
        }
    }

    @Entity(name = "Line")
    static class Line extends Row {
        BigDecimal price;
        int quantity;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "track")
        Track track;

        @Override
        Chinook.Line toRecord() {
            return new Chinook.Line(id, track.toRecord(), price, quantity);
        }
    }

    @Entity(name = "Invoice")
    static class Invoice extends Row {
        BigDecimal total;

        @Convert(converter = IsoDate.class)
        LocalDate issued;

        @ManyToOne(fetch = FetchType.LAZY)
        @JoinColumn(name = "customer")
        Customer customer;

        @ManyToMany
        @JoinTable(
                name = "Invoice_lines",
                joinColumns = @JoinColumn(name = "holder"),
                inverseJoinColumns = @JoinColumn(name = "target"))
        @OrderColumn(name = "position")
        List<Line> lines;

        @Override
        Chinook.Invoice toRecord() {
            return new Chinook.Invoice(
                    id,
                    customer.toRecord(),
                    issued,
                    total,
                    lines.stream().map(Line::toRecord).toList());
        }
    }
}
