package io.modelstore.console.internal.diagram;

import io.modelstore.console.internal.chart.Labels;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.math.ElkPadding;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.options.EdgeRouting;
import org.eclipse.elk.core.util.NullElkProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.util.ElkGraphUtil;

/** Where each box and arrow goes, in pixels. Outside a cycle, a table stands to the left of those it refers to. */
record Drawing(long width, long height, List<Box> boxes, List<Arrow> arrows) {

    private static final int LONGEST_LABEL = 28;
    private static final int LETTER = 8;
    private static final int PADDING = 20;
    private static final int BOX_HEIGHT = 32;
    private static final double GAP_BETWEEN_LAYERS = 36;
    private static final double GAP_BESIDE_ARROWS = 14;

    /** Keeps the tips of the arrows at one box apart. */
    private static final int HEIGHT_FOR_A_TIP = 10;

    record Box(String table, String label, long x, long y, long width, long height) {}

    record Arrow(String points, String label) {}

    static Drawing of(KeyGraph keys) {
        ElkNode graph = emptyGraph();
        Map<String, ElkNode> nodes = new LinkedHashMap<>();
        keys.tables().forEach(table -> nodes.put(table, ElkGraphUtil.createNode(graph)));
        Map<ElkEdge, String> edges = new LinkedHashMap<>();
        for (KeyGraph.Key key : keys.keys()) {
            ElkEdge edge = ElkGraphUtil.createSimpleEdge(nodes.get(key.table()), nodes.get(key.otherTable()));
            edges.put(edge, key.table() + "." + key.columns() + " → " + key.otherTable());
        }
        nodes.forEach((table, node) -> node.setDimensions(
                Math.ceil(PADDING + LETTER * Labels.widthOf(labelOf(table))),
                Math.max(BOX_HEIGHT, HEIGHT_FOR_A_TIP * node.getIncomingEdges().size())));

        new LayeredLayoutProvider().layout(graph, new NullElkProgressMonitor());

        List<Box> boxes = new ArrayList<>();
        nodes.forEach((table, node) -> boxes.add(box(table, node)));
        List<Arrow> arrows = new ArrayList<>();
        edges.forEach(
                (edge, label) -> arrows.add(new Arrow(points(edge.getSections().get(0)), label)));
        return new Drawing(Math.round(graph.getWidth()), Math.round(graph.getHeight()), boxes, arrows);
    }

    private static ElkNode emptyGraph() {
        // Registers the options, without which their default values cannot be copied.
        LayoutMetaDataService.getInstance(Drawing.class.getClassLoader());
        ElkNode graph = ElkGraphUtil.createGraph();
        graph.setProperty(LayeredOptions.DIRECTION, Direction.RIGHT);
        graph.setProperty(LayeredOptions.EDGE_ROUTING, EdgeRouting.ORTHOGONAL);
        graph.setProperty(LayeredOptions.PADDING, new ElkPadding(PADDING));
        graph.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, GAP_BETWEEN_LAYERS);
        graph.setProperty(LayeredOptions.SPACING_EDGE_NODE_BETWEEN_LAYERS, GAP_BESIDE_ARROWS);
        graph.setProperty(LayeredOptions.SPACING_NODE_SELF_LOOP, GAP_BESIDE_ARROWS);
        return graph;
    }

    private static String labelOf(String table) {
        return Labels.cut(table, LONGEST_LABEL);
    }

    private static Box box(String table, ElkNode node) {
        return new Box(
                table,
                labelOf(table),
                Math.round(node.getX()),
                Math.round(node.getY()),
                Math.round(node.getWidth()),
                Math.round(node.getHeight()));
    }

    private static String points(ElkEdgeSection route) {
        StringJoiner points = new StringJoiner(" ");
        points.add(point(route.getStartX(), route.getStartY()));
        route.getBendPoints().forEach(bend -> points.add(point(bend.getX(), bend.getY())));
        points.add(point(route.getEndX(), route.getEndY()));
        return points.toString();
    }

    private static String point(double x, double y) {
        return Math.round(x) + "," + Math.round(y);
    }
}
