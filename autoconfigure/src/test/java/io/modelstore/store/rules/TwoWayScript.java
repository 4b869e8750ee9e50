package io.modelstore.store.rules;

import io.modelstore.ModelStore;
import io.modelstore.store.rules.Sides.Declaration;
import io.modelstore.store.rules.Sides.Named;
import io.modelstore.store.rules.Sides.Player;
import io.modelstore.store.rules.Sides.Team;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.dao.InvalidDataAccessApiUsageException;

/** Teams and players, edited at either end of their relation. The reference keeps it once: each player's team. */
final class TwoWayScript extends Script {

    private static final String NO_TEAM = "-";

    /** The other end is a team's players, or a player's one team. */
    private record Origin(String name, List<String> otherEnd, List<Named> partners) {}

    private final Declaration declaration;
    private final Map<String, String> names = new TreeMap<>();
    private final Map<String, String> teamOf = new TreeMap<>();
    private final Map<Named, Origin> origins = new IdentityHashMap<>();
    private final List<Team> teams = new ArrayList<>();
    private final List<Player> players = new ArrayList<>();

    TwoWayScript(long seed, ModelStore store, Declaration declaration) {
        super(seed, store);
        this.declaration = declaration;
        for (int i = 0; i < 3; i++) {
            Team team = build(declaration.team(), "t" + i);
            for (String id : List.of("p" + i, "p" + (i + 3))) {
                team.list().add(build(declaration.player(), id));
                teamOf.put(id, team.id);
            }
            reachable(store.save(team)).forEach(model -> names.put(model.id, model.name));
            cameFromStore(team);
        }
    }

    private <T extends Named> T build(Class<T> type, String id) {
        T model = BeanUtils.instantiateClass(type);
        model.id = id;
        model.name = newName();
        return model;
    }

    @Override
    Map<String, Runnable> steps() {
        Map<String, Runnable> steps = new HashMap<>();
        steps.put(
                "load team",
                () -> store.findById(declaration.team(), id("t", 3)).ifPresent(this::cameFromStore));
        steps.put(
                "load player",
                () -> store.findById(declaration.player(), id("p", 6)).ifPresent(this::cameFromStore));
        steps.put("rename team", () -> withAny(teams, team -> team.name = newName()));
        steps.put("rename player", () -> withAny(players, player -> player.name = newName()));
        steps.put("point", () -> withAny(players, player -> player.join(random.nextInt(5) == 0 ? null : any(teams))));
        steps.put(
                "add",
                () -> withAny(
                        teams,
                        team -> withAny(players, player -> {
                            if (!originOf(team).otherEnd().contains(player.id)) {
                                team.list().add(player);
                            }
                        })));
        steps.put("remove", () -> withAny(teams, team -> withAny(team.<Player>list(), team.list()::remove)));
        steps.put("save team", () -> withAny(teams, this::save));
        steps.put("save player", () -> withAny(players, this::save));
        steps.put(
                "save any",
                () -> withAny(
                        random.nextBoolean() ? List.<Named>copyOf(teams) : List.<Named>copyOf(players), this::save));
        steps.put("delete player", () -> {
            if (random.nextInt(3) == 0) {
                String id = id("p", 6);
                store.table(declaration.player()).deleteById(id);
                names.remove(id);
                teamOf.remove(id);
            }
        });
        return steps;
    }

    private void cameFromStore(Named root) {
        for (Named model : reachable(root)) {
            origins.put(model, originOf(model));
            if (model instanceof Team team) {
                teams.add(team);
            } else {
                players.add((Player) model);
            }
        }
    }

    private static List<Named> neighbours(Named model) {
        return model instanceof Team team
                ? List.copyOf(team.<Player>list())
                : Stream.<Named>ofNullable(((Player) model).team()).toList();
    }

    private static List<Named> reachable(Named root) {
        List<Named> found = new ArrayList<>(List.of(root));
        for (int i = 0; i < found.size(); i++) {
            neighbours(found.get(i)).stream()
                    .filter(next -> !found.contains(next))
                    .toList()
                    .forEach(found::add);
        }
        return found;
    }

    private static Origin originOf(Named model) {
        return new Origin(
                model.name,
                neighbours(model).stream().map(other -> other.id).sorted().toList(),
                neighbours(model));
    }

    private void save(Named root) {
        List<Named> graph = reachable(root);
        Outcome outcome = new Outcome(root, graph);
        expect(outcome.allowed, InvalidDataAccessApiUsageException.class, () -> store.save(root));
        if (outcome.allowed) {
            outcome.apply();
            for (Named model : graph) {
                for (Named partner : origins.put(model, originOf(model)).partners()) {
                    if (!graph.contains(partner) && !originOf(model).otherEnd().contains(partner.id)) {
                        parted(partner, model);
                    }
                }
            }
        }
    }

    /** A model that the graph no longer reaches, and that has let go too, is as if it had been loaded that way. */
    private void parted(Named partner, Named from) {
        Origin origin = origins.get(partner);
        if (!originOf(partner).otherEnd().contains(from.id)) {
            origins.put(
                    partner,
                    new Origin(
                            origin.name(),
                            origin.otherEnd().stream()
                                    .filter(id -> !id.equals(from.id))
                                    .toList(),
                            origin.partners().stream()
                                    .filter(other -> !other.id.equals(from.id))
                                    .toList()));
        }
    }

    /** What the rules make of one save. */
    private final class Outcome {
        private final Named root;
        private final Set<Named> written = new HashSet<>();
        private final Map<String, Set<String>> wanted = new HashMap<>();
        private final Map<String, Set<String>> removedFrom = new HashMap<>();
        private final Set<String> listed = new HashSet<>();
        private final boolean allowed;

        Outcome(Named root, List<Named> graph) {
            this.root = root;
            written.add(root);
            graph.stream()
                    .filter(model -> !model.name.equals(origins.get(model).name()))
                    .forEach(written::add);
            List<Team> teamsInGraph = graph.stream()
                    .filter(Team.class::isInstance)
                    .map(Team.class::cast)
                    .toList();
            teamsInGraph.forEach(this::hear);
            teamsInGraph.forEach(team -> listed.addAll(originOf(team).otherEnd()));
            graph.stream()
                    .filter(model -> model instanceof Player && model != root)
                    .forEach(player -> hear((Player) player));
            if (root instanceof Player player) {
                hear(player);
            }
            boolean copiesAgree = written.stream()
                            .map(Named::toString)
                            .distinct()
                            .count()
                    == written.stream().map(model -> model.id).distinct().count();
            allowed = copiesAgree
                    && wanted.entrySet().stream()
                            .allMatch(claim -> claim.getValue().size() == 1
                                    && Collections.disjoint(
                                            claim.getValue(), removedFrom.getOrDefault(claim.getKey(), Set.of())));
        }

        private void hear(Team team) {
            List<String> before = origins.get(team).otherEnd();
            for (Player player : team.list()) {
                boolean added = !before.contains(player.id);
                if (added) {
                    note(wanted, player.id, team.id);
                }
                boolean ownedByRoot =
                        declaration.owned() && team == root && (added || team.id.equals(teamOf.get(player.id)));
                if (ownedByRoot || (added && !names.containsKey(player.id))) {
                    written.add(player);
                }
            }
            before.stream()
                    .filter(id -> !originOf(team).otherEnd().contains(id))
                    .forEach(id -> note(removedFrom, id, team.id));
        }

        private void hear(Player player) {
            String team = player.team() == null ? NO_TEAM : player.team().id;
            boolean edited =
                    !originOf(player).otherEnd().equals(origins.get(player).otherEnd());
            boolean claims = edited;
            if (!names.containsKey(player.id)) {
                // It is put back as a new model, for which an empty end says nothing.
                claims = (edited || (written.contains(player) && !listed.contains(player.id))) && player.team() != null;
                if (edited) {
                    written.add(player);
                }
            } else if (!edited && player == root) {
                boolean teamAgrees = player.team() == null
                        || originOf(player.team()).otherEnd().contains(player.id);
                claims = teamAgrees
                        && !team.equals(teamOf.get(player.id))
                        && !wanted.containsKey(player.id)
                        && !removedFrom.containsKey(player.id);
            }
            if (claims) {
                note(wanted, player.id, team);
            }
        }

        private static void note(Map<String, Set<String>> claims, String player, String team) {
            claims.computeIfAbsent(player, first -> new HashSet<>()).add(team);
        }

        void apply() {
            for (Named model : written) {
                names.put(model.id, model.name);
                if (model instanceof Player) {
                    teamOf.putIfAbsent(model.id, NO_TEAM);
                }
            }
            for (String player : List.copyOf(teamOf.keySet())) {
                String before = teamOf.get(player);
                String after = removedFrom.getOrDefault(player, Set.of()).contains(before) ? NO_TEAM : before;
                after = wanted.getOrDefault(player, Set.of(after)).iterator().next();
                teamOf.put(player, after);
                if (declaration.owned()
                        && after.equals(NO_TEAM)
                        && !before.equals(NO_TEAM)
                        && !player.equals(root.id)) {
                    teamOf.remove(player);
                    names.remove(player);
                }
            }
        }
    }

    @Override
    Object stored() {
        Map<String, String> storedNames = new TreeMap<>();
        Map<String, String> byPlayers = new TreeMap<>();
        List<String> byTeams = new ArrayList<>();
        for (Player player : store.findAll(declaration.player())) {
            storedNames.put(player.id, player.name);
            byPlayers.put(player.id, player.team() == null ? NO_TEAM : player.team().id);
        }
        for (Team team : store.findAll(declaration.team())) {
            storedNames.put(team.id, team.name);
            team.list().forEach(player -> byTeams.add(player.id + "=" + team.id));
        }
        return List.of(storedNames, byPlayers, byTeams.stream().sorted().toList());
    }

    @Override
    Object expected() {
        return List.of(
                names,
                teamOf,
                teamOf.entrySet().stream()
                        .filter(pair -> !pair.getValue().equals(NO_TEAM))
                        .map(Object::toString)
                        .toList());
    }
}
