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
static Agraph_t *read_graph(FILE *input) {
    agseterr(AGERR);
    Agraph_t *graph = input == NULL ? NULL : agread(input, NULL);
    if (graph == NULL && agerrors() < AGERR)
        fputs("the file holds no graph\n", stderr);
    return graph;
}

#define LAST_GRAPH "the end of the input"

/* The standard input, and after its `length` bytes one more graph. */
typedef struct {
    char *bytes;
    size_t length, whole_length;
} Input;

/* People end a graph with `};`, as in C. DOT does not allow that, but nothing is lost by it. */
static void blank_final_semicolons(Input *input) {
    for (size_t at = input->length; at > 0 && strchr("; \t\r\n", input->bytes[at - 1]) != NULL;
         at--)
        if (input->bytes[at - 1] == ';')
            input->bytes[at - 1] = ' ';
}

static bool read_input(Input *input) {
    FILE *copy = open_memstream(&input->bytes, &input->whole_length);
    if (copy == NULL)
        return false;
    for (int byte = getchar(); byte != EOF; byte = getchar(), input->length++)
        putc(byte, copy);
    fputs("\ndigraph \"" LAST_GRAPH "\" {}\n", copy);
    if (fclose(copy) != 0)
        return false;
    blank_final_semicolons(input);
    return true;
}

/* Graphviz stops at the brace that closes the graph. If that came too early, the rest would be lost
 * in silence, so read on. It takes some things, such as a string that never ends, for the end of
 * the input. Those show in a second reading, which must come to the graph that was added. */
static bool input_has_ended(FILE *rest, const Input *input) {
    agseterr(AGMAX); /* the complaint is ours */
    agreseterrors();
    if (agread(rest, NULL) != NULL) {
        fputs("a second graph follows the first; an automaton is one graph\n", stderr);
        return false;
    }
    const char *error = agerrors() >= AGERR ? aglasterr() : NULL;
    FILE *again = fmemopen(input->bytes, input->whole_length, "r");
    if (error == NULL && again != NULL && agread(again, NULL) != NULL) {
        Agraph_t *next = agread(again, NULL);
        if (next != NULL && strcmp(agnameof(next), LAST_GRAPH) == 0)
            return true;
    }
    const char *place = error == NULL ? NULL : strstr(error, " near ");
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
    Input input = {0};
    if (!read_input(&input)) {
        perror("cannot hold the file");
        return EXIT_FAILURE;
    }
    /* The newline after it counts too, since a stream of no bytes may be refused. */
    FILE *file = fmemopen(input.bytes, input.length + 1, "r");
    Agraph_t *graph = read_graph(file);
    if (graph == NULL || !input_has_ended(file, &input))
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
    Agraph_t *graph = read_graph(stdin);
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
