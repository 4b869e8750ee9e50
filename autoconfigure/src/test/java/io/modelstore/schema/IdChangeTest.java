package io.modelstore.schema;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonAlias;
import io.modelstore.ModelTable;
import io.modelstore.Ref;
import io.modelstore.SchemaMode;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.data.annotation.Id;

class IdChangeTest extends SchemaFixture {

    record Tag(String id) {}

    private static final List<Tag> AISLE = List.of(new Tag("aisle"));

    interface First {
        record Pos(int row, int col) {}

        record Seat(@Id Pos pos, String label, List<Tag> tags) {}

        record Ticket(long id, Seat seat, List<Seat> others) {}
    }

    interface Reordered {
        record Pos(int col, int row) {}

        record Seat(@Id Pos pos, String label, List<Tag> tags) {}

        record Ticket(long id, Seat seat, List<Seat> others) {}

        record Reshaped(long id, List<Seat> seat, Seat others) {}

        record Renamed(long id, @JsonAlias("seat") Seat place, List<Seat> others) {}
    }

    interface Renamed {
        record Pos(int col, @JsonAlias("row") int line) {}

        record Seat(@Id Pos pos, String label, List<Tag> tags) {}

        record Ticket(long id, Seat seat, List<Seat> others) {}
    }

    private static final First.Ticket TICKET = new First.Ticket(
            1,
            new First.Seat(new First.Pos(1, 2), "mine", AISLE),
            List.of(new First.Seat(new First.Pos(2, 1), "other", List.of())));
    private static final Reordered.Seat MINE = new Reordered.Seat(new Reordered.Pos(2, 1), "mine", AISLE);
    private static final Reordered.Seat OTHER = new Reordered.Seat(new Reordered.Pos(1, 2), "other", List.of());

    @Test
    void reorderedPartsKeepTheirSeatsWhileReferencesChangeForm() {
        release(First.Ticket.class).save(TICKET);

        assertThat(release(Reordered.Reshaped.class).findAll())
                .containsExactly(new Reordered.Reshaped(1, List.of(MINE), OTHER));
        assertThat(release(First.Ticket.class).findAll()).containsExactly(TICKET);
    }

    @Test
    void orAreRenamed() {
        release(First.Ticket.class).save(TICKET);

        assertThat(release(Reordered.Renamed.class).findAll())
                .containsExactly(new Reordered.Renamed(1, MINE, List.of(OTHER)));
    }

    @Test
    void reorderedPartsAreWrittenToTheirOwnColumns() {
        release(First.Ticket.class).save(TICKET);
        Reordered.Seat added = new Reordered.Seat(new Reordered.Pos(9, 8), "new", AISLE);

        release(Reordered.Ticket.class).save(new Reordered.Ticket(2, OTHER, List.of(added)));

        assertThat(release(First.Ticket.class).findById(2))
                .contains(new First.Ticket(
                        2, TICKET.others().get(0), List.of(new First.Seat(new First.Pos(8, 9), "new", AISLE))));
    }

    @Test
    void afterAReorderOnlyTheSeatThatIsReferredToIsKeptFromDeletion() {
        record Booking(long id, Ref<First.Seat> seat) {}
        store.save(TICKET.seat());
        store.save(TICKET.others().get(0));
        store.save(new Booking(1, Ref.to(First.Seat.class, TICKET.seat().pos())));
        reopen();
        ModelTable<Reordered.Seat> seats = store.table(Reordered.Seat.class);

        seats.deleteById(OTHER.pos());

        assertFails(DataIntegrityViolationException.class, () -> seats.deleteById(MINE.pos()), "still refers");
        assertThat(seats.findAll()).containsExactly(MINE);
    }

    @Test
    void aRenamedPartIsRenamedInTablesWhoseClassesComeLater() {
        release(First.Ticket.class).save(TICKET);
        Renamed.Seat mine = new Renamed.Seat(new Renamed.Pos(2, 1), "mine", AISLE);
        Renamed.Seat other = new Renamed.Seat(new Renamed.Pos(1, 2), "other", List.of());

        reopen();
        assertThat(store.findAll(Renamed.Seat.class)).containsExactlyInAnyOrder(mine, other);
        assertThat(column("select concat(seat_line, target_line) from \"T\" join \"T_others\" on holder = id"))
                .containsExactly("12");
        assertThat(release(Renamed.Ticket.class).findAll())
                .containsExactly(new Renamed.Ticket(1, mine, List.of(other)));
        assertThat(release(First.Ticket.class).findAll()).containsExactly(TICKET);
    }

    interface Old {
        enum Level {
            FREE,
            PRO
        }

        record Plan(@Id Level level, int price, List<Tag> tags) {}

        record Key(Level level, int year) {}

        record Offer(@Id Key key) {}

        record Account(long id, Plan plan, List<Plan> earlier, Offer offer, Map<Level, Tag> badges) {}
    }

    interface New {
        enum Level {
            FREE,
            @JsonAlias("PRO")
            PREMIUM
        }

        record Plan(@Id Level level, int price, List<Tag> tags) {}

        record Key(Level level, int year) {}

        record Offer(@Id Key key) {}

        record Account(long id, Plan plan, List<Plan> earlier, Offer offer, Map<Level, Tag> badges) {}
    }

    private static final Old.Plan PRO = new Old.Plan(Old.Level.PRO, 9, AISLE);
    private static final Old.Account ACCOUNT = new Old.Account(
            1,
            PRO,
            List.of(PRO),
            new Old.Offer(new Old.Key(Old.Level.PRO, 2024)),
            Map.of(Old.Level.PRO, new Tag("gold")));

    @Test
    void aRenamedConstantIsRenamedWhereverItIsAKey() {
        release(Old.Account.class).save(ACCOUNT);
        engine.execute("create table mine (plan text references \"Plan\")");
        engine.execute("insert into mine values ('PRO')");
        New.Plan premium = new New.Plan(New.Level.PREMIUM, 9, AISLE);

        reopen();
        assertThat(store.findById(New.Plan.class, New.Level.PREMIUM)).contains(premium);
        store.save(premium);

        assertThat(column("select level from \"Plan\" union all select plan from mine"))
                .containsExactly("PREMIUM", "PREMIUM");
        assertThat(release(New.Account.class).findAll())
                .containsExactly(new New.Account(
                        1,
                        premium,
                        List.of(premium),
                        new New.Offer(new New.Key(New.Level.PREMIUM, 2024)),
                        Map.of(New.Level.PREMIUM, new Tag("gold"))));
        assertThat(column("select key from \"T_badges\"")).containsExactly("PREMIUM");
        assertThat(release(Old.Account.class).findAll()).containsExactly(ACCOUNT);
    }

    @Test
    void keysThatWouldBecomeOneStop() {
        release(Old.Account.class).save(ACCOUNT);
        engine.execute("insert into \"T_badges\" values (1, 1, 'PREMIUM', 'gold')");
        assertStops(New.Account.class, "T_badges", "now one constant");

        engine.execute("insert into \"Plan\" values ('PREMIUM', 1, 0)");
        assertStops(New.Account.class, "Table Plan", "now one constant");
    }

    @Test
    void aRemovedConstantThatIsAnIdStops() {
        enum Level {
            FREE
        }
        record Plan(@Id Level level, int price, List<Tag> tags) {}
        release(Old.Plan.class).save(PRO);

        assertStops(Plan.class, "key PRO", "@JsonAlias(\"PRO\")");
    }

    @Test
    void validationListsTheRenameAndChangesNothing() {
        release(Old.Account.class).save(ACCOUNT);
        settings = settings.schema(SchemaMode.VALIDATE);

        assertStops(New.Account.class, "Plan: rename the ids [PRO] to [PREMIUM]");
    }
}
