/* spanlab-graphviz ACTION ENGINE reads DOT on standard input and answers on standard output.
 *
 *   svg, png, pdf   the picture
 *   layout          a line for each node or edge whose id is nN or eN, in points:
 *                     n N x y width height
 *                     e N tip-x tip-y label-x label-y count x y x y …
 *   read            fields, each ended by NUL: the graph's spanlab_format, spanlab_kind and
 *                   spanlab_rules; then "node", name, shape, style, peripheries, spanlab_name for
 *                   each node; then "edge", tail, head, label, style, dir for each edge
 *
 * It is a program of its own because a layout cannot be interrupted, the library exits and leaks,
 * and its licence and Readline's do not mix in one binary. */
#include <gvc.h>

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { POINTS_AN_INCH = 72, PNG_DPI = 144, LONGEST_PNG_SIDE = 8000 };

static const char *attribute(void *object, const char *name) {
    const char *value = agget(object, (char *)name);
    return value == NULL ? "" : value;
}

static void put_field(const char *text) {
    fwrite(text, 1, strlen(text) + 1, stdout);
}

static int describe(Agraph_t *graph) {
    if (!agisdirected(graph)) {
        fputs("an automaton is a digraph, and this graph is undirected\n", stderr);
        return EXIT_FAILURE;
    }
    put_field(attribute(graph, "spanlab_format"));
    put_field(attribute(graph, "spanlab_kind"));
    put_field(attribute(graph, "spanlab_rules"));
    for (Agnode_t *node = agfstnode(graph); node != NULL; node = agnxtnode(graph, node)) {
        put_field("node");
        put_field(agnameof(node));
        put_field(attribute(node, "shape"));
        put_field(attribute(node, "style"));
        put_field(attribute(node, "peripheries"));
        put_field(attribute(node, "spanlab_name"));
    }
    for (Agnode_t *node = agfstnode(graph); node != NULL; node = agnxtnode(graph, node))
        for (Agedge_t *edge = agfstout(graph, node); edge != NULL; edge = agnxtout(graph, edge)) {
            put_field("edge");
            put_field(agnameof(node));
            put_field(agnameof(aghead(edge)));
            put_field(attribute(edge, "label"));
            put_field(attribute(edge, "style"));
            put_field(attribute(edge, "dir"));
        }
    return EXIT_SUCCESS;
}

static void print_edge(Agedge_t *edge) {
    if (attribute(edge, "id")[0] != 'e' || ED_spl(edge) == NULL || ED_spl(edge)->size == 0)
        return;
    const bezier *curve = &ED_spl(edge)->list[0];
    const size_t count = (size_t)curve->size;
    const pointf tip = curve->eflag ? curve->ep : curve->list[count - 1];
    const pointf label = ED_label(edge) != NULL && ED_label(edge)->set ? ED_label(edge)->pos
                                                                       : curve->list[count / 2];
    printf("e %s %.2f %.2f %.2f %.2f %zu", attribute(edge, "id") + 1, tip.x, tip.y, label.x,
           label.y, count);
    for (size_t i = 0; i < count; i++)
        printf(" %.2f %.2f", curve->list[i].x, curve->list[i].y);
    putchar('\n');
}

static int print_layout(Agraph_t *graph) {
    for (Agnode_t *node = agfstnode(graph); node != NULL; node = agnxtnode(graph, node)) {
        if (attribute(node, "id")[0] == 'n')
            printf("n %s %.2f %.2f %.2f %.2f\n", attribute(node, "id") + 1, ND_coord(node).x,
                   ND_coord(node).y, ND_width(node) * POINTS_AN_INCH,
                   ND_height(node) * POINTS_AN_INCH);
        for (Agedge_t *edge = agfstout(graph, node); edge != NULL; edge = agnxtout(graph, edge))
            print_edge(edge);
    }
    return EXIT_SUCCESS;
}

/* Sharp on a projector, yet within what viewers open. */
static void choose_resolution(Agraph_t *graph) {
    const boxf bounds = GD_bb(graph);
    const double width = bounds.UR.x - bounds.LL.x;
    const double height = bounds.UR.y - bounds.LL.y;
    const double most =
        LONGEST_PNG_SIDE * (double)POINTS_AN_INCH / (1 + (width > height ? width : height));
    GD_drawing(graph)->dpi = most < PNG_DPI ? most : PNG_DPI;
}

static int draw(GVC_t *context, Agraph_t *graph, const char *action, const char *engine) {
    if (gvLayout(context, graph, engine) != 0)
        return EXIT_FAILURE;
    if (strcmp(action, "layout") == 0)
        return print_layout(graph);
    if (strcmp(action, "png") == 0)
        choose_resolution(graph);
    return gvRender(context, graph, action, stdout) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

/* Graphviz leaks, and this process ends at once anyway. */
const char *__asan_default_options(void);  // NOLINT: the name is the sanitizer's
const char *__asan_default_options(void) { // NOLINT
    return "detect_leaks=0";
}

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("spanlab-graphviz is a part of spanlab, and is not meant to be run by hand\n",
              stderr);
        return 2;
    }
    const bool reads = strcmp(argv[1], "read") == 0;
    GVC_t *context = reads ? NULL : gvContext();
    agseterr(AGERR);
    Agraph_t *graph = agread(stdin, NULL);
    if (graph == NULL) {
        fputs(agerrors() > 0 ? "" : "the file holds no graph\n", stderr);
        return EXIT_FAILURE;
    }
    const int status = reads ? describe(graph) : draw(context, graph, argv[1], argv[2]);
    return fflush(stdout) == 0 ? status : EXIT_FAILURE;
}
