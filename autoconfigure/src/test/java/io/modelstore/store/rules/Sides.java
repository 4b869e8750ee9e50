package io.modelstore.store.rules;

import com.fasterxml.jackson.annotation.JsonBackReference;
import com.fasterxml.jackson.annotation.JsonManagedReference;
import io.modelstore.MappedBy;
import io.modelstore.Owned;
import java.util.ArrayList;
import java.util.List;

/** Teams and players, in each way that their relation can be declared. */
final class Sides {

    private Sides() {}

    abstract static class Named {
        public String id;
        public String name;

        @Override
        public String toString() {
            return id + "/" + name;
        }
    }

    abstract static class Team extends Named {
        abstract <P extends Player> List<P> list();
    }

    abstract static class Player extends Named {
        abstract Team team();

        abstract void join(Team team);
    }

    record Declaration(Class<? extends Team> team, Class<? extends Player> player, boolean owned) {}

    static final List<Declaration> ALL = List.of(
            new Declaration(ManagedTeam.class, ManagedPlayer.class, false),
            new Declaration(ManagedTeam.class, ManagedPlayer.class, true),
            new Declaration(MappedTeam.class, MappedPlayer.class, false),
            new Declaration(MappedTeam.class, MappedPlayer.class, true));

    /** The mix-in that makes the players owned. */
    abstract static class Owning {
        @Owned
        public List<?> players;
    }

    static class ManagedTeam extends Team {
        @JsonManagedReference
        public List<ManagedPlayer> players = new ArrayList<>();

        @Override
        @SuppressWarnings("unchecked")
        List<ManagedPlayer> list() {
            return players;
        }
    }

    static class ManagedPlayer extends Player {
        @JsonBackReference
        public ManagedTeam team;

        @Override
        Team team() {
            return team;
        }

        @Override
        void join(Team other) {
            team = (ManagedTeam) other;
        }
    }

    static class MappedTeam extends Team {
        @MappedBy("team")
        public List<MappedPlayer> players = new ArrayList<>();

        @Override
        @SuppressWarnings("unchecked")
        List<MappedPlayer> list() {
            return players;
        }
    }

    static class MappedPlayer extends Player {

        public MappedTeam team;

        @Override
        Team team() {
            return team;
        }

        @Override
        void join(Team other) {
            team = (MappedTeam) other;
        }
    }
}
