package io.modelstore.console.internal.chart;

import java.util.List;

/**
 * Marks between two axes, in percent from the top left.
 *
 * @param line the points of a polyline, or empty
 */
record Plot(Axis xAxis, Axis yAxis, List<Bin> bins, List<Dot> dots, String line) {

    record Bin(double x, double y, double width, double height, String tip) {}

    record Dot(double x, double y, String tip) {}
}
