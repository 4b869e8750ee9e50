package io.modelstore.store.rules;

import io.modelstore.ModelStore;
import io.modelstore.Owned;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.springframework.dao.DataIntegrityViolationException;

/** Orders, which are records, with a shared customer, which is a bean, and owned lines. */
final class OneWayScript extends Script {

    record Tag(String id, String label) {}

    static class Customer {
        public String id;
        public String name;
        public List<Tag> tags = new ArrayList<>();

        @Override
        public String toString() {
            return id + name + tags;
        }
    }

    record Line(String id, String text) {}

    record Order(
            String id,
            String note,
            Customer customer,
            @Owned List<Line> lines) {}

    private record CustomerRow(String name, List<String> tags) {}

    private record OrderRow(String note, String customer, List<String> lines) {}

    private final Map<String, String> tags = new TreeMap<>();
    private final Map<String, CustomerRow> customers = new TreeMap<>();
    private final Map<String, String> lines = new TreeMap<>();
    private final Map<String, OrderRow> orders = new TreeMap<>();

    /** What came from the store, as it was then. */
    private final Map<Object, Object> origins = new IdentityHashMap<>();

    private final List<Order> orderCopies = new ArrayList<>();
    private final List<Customer> customerCopies = new ArrayList<>();

    OneWayScript(long seed, ModelStore store) {
        super(seed, store);
    }

    @Override
    Map<String, Runnable> steps() {
        Map<String, Runnable> steps = new HashMap<>();
        steps.put(
                "build order",
                () -> orderCopies.add(
                        new Order(id("o", 3), newName(), someCustomer(), List.of(new Line(newName(), newName())))));
        steps.put(
                "load order",
                () -> store.findById(Order.class, id("o", 3)).ifPresent(order -> {
                    orderCopies.add(order);
                    loaded(order.customer());
                }));
        steps.put(
                "load customer",
                () -> store.findById(Customer.class, id("c", 2)).ifPresent(this::loaded));
        steps.put("rename customer", () -> withAny(customerCopies, customer -> customer.name = newName()));
        steps.put(
                "tag customer",
                () -> withAny(customerCopies, customer -> {
                    Tag tag = new Tag(id("t", 3), newName());
                    customer.tags.removeIf(other -> other.id().equals(tag.id()) || random.nextInt(4) == 0);
                    customer.tags.add(tag);
                }));
        steps.put("save tag", () -> {
            Tag tag = store.save(new Tag(id("t", 3), newName()));
            tags.put(tag.id(), tag.label());
        });
        steps.put("save customer", () -> withAny(customerCopies, customer -> write(store.save(customer), null)));
        steps.put("save order", () -> withAny(orderCopies, order -> save(List.of(order))));
        steps.put(
                "save with other customer",
                () -> withAny(
                        orderCopies,
                        order -> save(List.of(new Order(order.id(), newName(), someCustomer(), order.lines())))));
        steps.put(
                "move lines",
                () -> withAny(
                        orderCopies,
                        from -> withAny(orderCopies, to -> {
                            List<Order> both = new ArrayList<>(List.of(
                                    new Order(from.id(), from.note(), from.customer(), List.of()),
                                    new Order(to.id(), to.note(), to.customer(), from.lines())));
                            Collections.shuffle(both, random);
                            save(both);
                        })));
        steps.put("delete", this::deleteSomething);
        return steps;
    }

    private Customer someCustomer() {
        if (!customerCopies.isEmpty() && random.nextBoolean()) {
            return any(customerCopies);
        }
        Customer customer = new Customer();
        customer.id = id("c", 2);
        customer.name = random.nextBoolean() ? null : newName();
        customerCopies.add(customer);
        return customer;
    }

    private void loaded(Customer customer) {
        customerCopies.add(customer);
        origins.put(customer, rowOf(customer));
        customer.tags.forEach(tag -> origins.put(tag, tag));
    }

    private void save(List<Order> saved) {
        store.saveAll(saved);
        for (Order order : saved) {
            orders.put(order.id(), rowOf(order));
            order.lines().forEach(line -> lines.put(line.id(), line.text()));
            Customer customer = order.customer();
            CustomerRow stored = customers.get(customer.id);
            CustomerRow origin = (CustomerRow) origins.get(customer);
            boolean stub = origin == null
                    && customer.name == null
                    && customer.tags.isEmpty()
                    && stored != null
                    && stored.name() != null;
            if (!stub) {
                write(customer, stored == null ? null : origin);
            }
        }
        dropOrphans();
    }

    /** Writes what differs from the origin, or without one, everything. */
    private void write(Customer customer, CustomerRow origin) {
        CustomerRow now = rowOf(customer);
        CustomerRow stored = customers.get(customer.id);
        boolean keepsName = origin != null && Objects.equals(origin.name(), now.name());
        boolean keepsTags = origin != null && origin.tags().equals(now.tags());
        customers.put(
                customer.id,
                new CustomerRow(keepsName ? stored.name() : now.name(), keepsTags ? stored.tags() : now.tags()));
        origins.put(customer, now);
        customer.tags.stream().filter(tag -> !origins.containsKey(tag)).forEach(tag -> tags.put(tag.id(), tag.label()));
    }

    private void deleteSomething() {
        String kind = any(List.of("order", "line", "customer"));
        if (kind.equals("order")) {
            String id = id("o", 3);
            store.table(Order.class).deleteById(id);
            orders.remove(id);
        } else if (kind.equals("line")) {
            withAny(List.copyOf(lines.keySet()), id -> {
                store.table(Line.class).deleteById(id);
                orders.values().forEach(order -> order.lines().remove(id));
            });
        } else {
            String id = id("c", 2);
            boolean free =
                    orders.values().stream().noneMatch(order -> order.customer().equals(id));
            expect(
                    free,
                    DataIntegrityViolationException.class,
                    () -> store.table(Customer.class).deleteById(id));
            customers.keySet().removeIf(other -> free && other.equals(id));
        }
        dropOrphans();
    }

    private void dropOrphans() {
        lines.keySet()
                .removeIf(id -> orders.values().stream()
                        .noneMatch(order -> order.lines().contains(id)));
    }

    private static CustomerRow rowOf(Customer customer) {
        return new CustomerRow(
                customer.name, customer.tags.stream().map(Tag::id).toList());
    }

    private static OrderRow rowOf(Order order) {
        return new OrderRow(
                order.note(),
                order.customer().id,
                new ArrayList<>(order.lines().stream().map(Line::id).toList()));
    }

    private <T> Map<String, Object> rows(Class<T> type, Function<T, String> id, Function<T, Object> row) {
        return new TreeMap<>(store.findAll(type).stream().collect(Collectors.toMap(id, row)));
    }

    @Override
    Object stored() {
        return List.of(
                rows(Tag.class, Tag::id, Tag::label),
                rows(Customer.class, customer -> customer.id, OneWayScript::rowOf),
                rows(Line.class, Line::id, Line::text),
                rows(Order.class, Order::id, OneWayScript::rowOf));
    }

    @Override
    Object expected() {
        return List.of(tags, customers, lines, orders);
    }
}
