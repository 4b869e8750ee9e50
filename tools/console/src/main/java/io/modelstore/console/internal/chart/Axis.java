package io.modelstore.console.internal.chart;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** A stretch of a scale, with the ticks that there is room to name. */
final class Axis {

    private static final int MOST_STEPS = 7;

    // In pixels: the least room that the style sheet gives a plot, and what a name takes.
    private static final int WIDTH_ON_A_DESKTOP = 480;
    private static final int WIDTH_ON_A_PHONE = 230;
    private static final int LETTER = 7;
    private static final int GAP = 10;

    /** A place in percent from the axis's start. A tick that is {@code spare} is not named on a phone. */
    record Tick(double at, String name, boolean spare) {}

    final String title;

    private final BigDecimal start;
    private final BigDecimal end;
    private final List<BigDecimal> marks;
    private final List<String> names;

    private Axis(String name, Scale scale, BigDecimal start, BigDecimal end, List<BigDecimal> marks) {
        Scale.Names named = scale.shortNames(marks);
        this.title = named.base().isEmpty() ? name : name + " (" + named.base() + ")";
        this.start = start;
        this.end = end;
        this.marks = marks;
        this.names = named.names();
    }

    /** From a round value to a round value, with all the places between them. */
    static Axis around(String name, Scale scale, List<BigDecimal> places) {
        BigDecimal greatest = Collections.max(places);
        List<BigDecimal> marks = scale.marks(Collections.min(places), greatest, MOST_STEPS);
        if (marks.size() > 2 && marks.get(marks.size() - 2).compareTo(greatest) == 0) {
            marks = marks.subList(0, marks.size() - 1);
        }
        return new Axis(name, scale, marks.get(0), marks.get(marks.size() - 1), marks);
    }

    /** From exactly here to exactly there. */
    static Axis between(String name, Scale scale, BigDecimal start, BigDecimal end) {
        List<BigDecimal> inside = scale.marks(start, end, MOST_STEPS).stream()
                .filter(mark -> mark.compareTo(start) >= 0 && mark.compareTo(end) <= 0)
                .toList();
        return new Axis(name, scale, start, end, inside.size() < 2 ? List.of(start, end) : inside);
    }

    double percent(BigDecimal place) {
        return percent(place, start, end);
    }

    static double percent(BigDecimal place, BigDecimal start, BigDecimal end) {
        BigDecimal share = place.subtract(start).divide(end.subtract(start), MathContext.DECIMAL64);
        return rounded(100 * share.doubleValue());
    }

    static double rounded(double percent) {
        return Math.round(percent * 100) / 100.0;
    }

    /** For the axis on the left, in percent from the top. */
    List<Tick> upwards() {
        List<Tick> ticks = new ArrayList<>();
        for (int i = 0; i < marks.size(); i++) {
            ticks.add(new Tick(rounded(100 - percent(marks.get(i))), names.get(i), false));
        }
        return ticks;
    }

    /** For the axis below, where long names would run into each other. */
    List<Tick> across() {
        int room = GAP + LETTER * names.stream().mapToInt(String::length).max().orElse(0);
        double step = (percent(marks.get(1)) - percent(marks.get(0))) / 100;
        int everyOnADesktop = (int) Math.ceil(room / (step * WIDTH_ON_A_DESKTOP));
        int everyOnAPhone = everyOnADesktop * (int) Math.ceil(room / (everyOnADesktop * step * WIDTH_ON_A_PHONE));
        List<Tick> ticks = new ArrayList<>();
        for (int i = 0; i < marks.size(); i += everyOnADesktop) {
            ticks.add(new Tick(percent(marks.get(i)), names.get(i), i % everyOnAPhone != 0));
        }
        return ticks;
    }
}
