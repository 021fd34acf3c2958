/* What needs Graphviz: reading DOT, and laying it out. */
#include "graphviz/helper.h"

#include <gvc.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char *attribute(void *object, const char *name) {
    const char *value = agget(object, (char *)name);
    return value == NULL ? "" : value;
}

/* NULL, after a complaint, if there is none. */
static Agraph_t *read_graph(void) {
    agseterr(AGERR);
    Agraph_t *graph = agread(stdin, NULL);
    if (graph == NULL && agerrors() < AGERR)
        fputs("the file holds no graph\n", stderr);
    return graph;
}

/* Graphviz stops at the brace that closes the graph. If that came too early, the rest would be lost
 * in silence, so read on. */
static bool input_has_ended(void) {
    agseterr(AGMAX); /* the complaint is ours */
    agreseterrors();
    bool another = agread(stdin, NULL) != NULL;
    if (!another && agerrors() < AGERR) /* it takes a stray @ for the end, and then goes on */
        another = agread(stdin, NULL) != NULL;
    if (another) {
        fputs("a second graph follows the first; an automaton is one graph\n", stderr);
        return false;
    }
    /* Some versions say nothing of a string that never ends, but are still in it afterwards. */
    if (agerrors() < AGERR && agmemread("digraph {}") != NULL)
        return true;
    const char *error = aglasterr();
    const char *place = error == NULL ? NULL : strstr(error, " in line");
    fprintf(stderr, "text follows the } that ends the graph%s\n", place == NULL ? "" : place);
    return false;
}

static void put_field(const char *text) {
    fwrite(text, 1, strlen(text) + 1, stdout);
}

static void describe_node(Agnode_t *node) {
    put_field("node");
    put_field(agnameof(node));
    put_field(attribute(node, "shape"));
    put_field(attribute(node, "style"));
    put_field(attribute(node, "peripheries"));
    put_field(attribute(node, "spanlab_name"));
}

static void describe_edge(Agedge_t *edge) {
    const char *label = attribute(edge, "label");
    if (*label == '\0') /* a label that plays no part in the layout */
        label = attribute(edge, "xlabel");
    put_field("edge");
    put_field(agnameof(agtail(edge)));
    put_field(agnameof(aghead(edge)));
    put_field(*label != '\0' && aghtmlstr((char *)label) ? "html" : "text");
    put_field(label);
    put_field(attribute(edge, "style"));
    put_field(attribute(edge, "dir"));
}

int answer_read(void) {
    Agraph_t *graph = read_graph();
    if (graph == NULL || !input_has_ended())
        return EXIT_FAILURE;
    if (!agisdirected(graph)) {
        fputs("an automaton is a digraph, and this graph is undirected\n", stderr);
        return EXIT_FAILURE;
    }
    put_field(attribute(graph, "spanlab_format"));
    put_field(attribute(graph, "spanlab_kind"));
    put_field(attribute(graph, "spanlab_rules"));
    for (Agnode_t *node = agfstnode(graph); node != NULL; node = agnxtnode(graph, node))
        describe_node(node);
    for (Agnode_t *node = agfstnode(graph); node != NULL; node = agnxtnode(graph, node))
        for (Agedge_t *edge = agfstout(graph, node); edge != NULL; edge = agnxtout(graph, edge))
            describe_edge(edge);
    return EXIT_SUCCESS;
}

static void print_point(pointf point) {
    printf(" %.0f %.0f", 100 * point.x, 100 * point.y);
}

static void print_edge(Agedge_t *edge) {
    const char *id = attribute(edge, "id");
    if (id[0] != 'e' || ED_spl(edge) == NULL || ED_spl(edge)->size == 0)
        return;
    const bezier *curve = &ED_spl(edge)->list[0];
    const size_t count = (size_t)curve->size;
    const bool has_label = ED_label(edge) != NULL && ED_label(edge)->set;
    printf("e %s", id + 1);
    print_point(curve->eflag ? curve->ep : curve->list[count - 1]);
    print_point(has_label ? ED_label(edge)->pos : curve->list[count / 2]);
    printf(" %zu", count);
    for (size_t i = 0; i < count; i++)
        print_point(curve->list[i]);
    putchar('\n');
}

/* Each engine is in a plugin, and distributions pack some plugins apart. */
static bool has_engine(GVC_t *context, const char *engine) {
    Agraph_t *empty = agopen((char *)"probe", Agdirected, NULL);
    const agerrlevel_t level = agseterr(AGMAX);
    const bool found = gvLayout(context, empty, engine) == 0;
    agseterr(level);
    return found;
}

int answer_layout(const char *engine) {
    GVC_t *context = gvContext();
    Agraph_t *graph = read_graph();
    if (graph == NULL)
        return EXIT_FAILURE;
    if (gvLayout(context, graph, engine) != 0)
        return has_engine(context, engine) ? EXIT_FAILURE : STATUS_LACKS_ENGINE;
    for (Agnode_t *node = agfstnode(graph); node != NULL; node = agnxtnode(graph, node)) {
        const char *id = attribute(node, "id");
        if (id[0] == 'n') {
            printf("n %s", id + 1);
            print_point(ND_coord(node));
            putchar('\n');
        }
        for (Agedge_t *edge = agfstout(graph, node); edge != NULL; edge = agnxtout(graph, edge))
            print_edge(edge);
    }
    return EXIT_SUCCESS;
}
