#include "picture/helper.h"

#include "base/installed.h"
#include "base/process.h"
#include "text/spelling.h"

#include <stdlib.h>
#include <string.h>

enum { POINTS_AN_INCH = 72, STATUS_LACKS_ENGINE = 4, LONGEST_COMPLAINT = 300 };

static _Noreturn void fail_with_complaint(ProcessResult *result) {
    const char *errors = utf8_repair(buffer_text(&result->errors));
    if (*errors == '\0')
        fail("Graphviz failed: the helper gave no result");
    const char *first_line = text_copy(errors, strcspn(errors, "\n"));
    fail("Graphviz failed: %s", abbreviated(first_line, LONGEST_COMPLAINT));
}

HelperOutcome run_helper(const char *action, const char *engine, const Buffer *input,
                         double seconds, Buffer *output) {
    const char *helper = installed_helper();
    ProcessResult result =
        process_run((const char *const[]){helper, action, engine, NULL}, input, seconds);
    if (result.outcome == PROCESS_NOT_STARTED)
        fail("cannot start the Graphviz helper %s: %s\n`show` and `dot` work without it", helper,
             strerror(result.code));
    if (result.outcome == PROCESS_CRASHED)
        fail("the Graphviz helper crashed (%s)\n`show` and `dot` work without it",
             strsignal(result.code));
    if (result.outcome == PROCESS_TIMED_OUT)
        return HELPER_TOO_SLOW;
    if (result.code == STATUS_LACKS_ENGINE)
        return HELPER_LACKS_ENGINE;
    if (result.code != 0 || result.output.count == 0)
        fail_with_complaint(&result);
    *output = result.output;
    return HELPER_DONE;
}

static long next_integer(const char **text) {
    const long largest = 2000000000;
    char *end;
    const long number = strtol(*text, &end, 10);
    if (end == *text || number > largest || number < -largest)
        fail("the Graphviz helper gave a layout that cannot be read");
    *text = end;
    return number;
}

/* The helper counts in hundredths of a point, and upwards. */
static Point next_point(const char **text) {
    const double x = (double)next_integer(text) / 100;
    const double y = (double)next_integer(text) / 100;
    return (Point){x, -y};
}

static size_t next_index(const char **text, size_t count) {
    const long index = next_integer(text);
    if (index < 0 || (size_t)index >= count)
        fail("the Graphviz helper gave a layout for another graph");
    return (size_t)index;
}

static GraphvizEdge next_edge(const char **text) {
    GraphvizEdge edge = {0};
    edge.tip = next_point(text);
    edge.label = next_point(text);
    const long points = next_integer(text);
    if (points % 3 != 1)
        fail("the Graphviz helper gave a curve that cannot be read");
    for (long i = 0; i < points; i++)
        PUSH(edge.curve, next_point(text));
    return edge;
}

GraphvizLayout graphviz_layout(const Buffer *dot, const char *engine, size_t node_count,
                               size_t edge_count, double seconds) {
    Buffer reply;
    GraphvizLayout layout = {.outcome = run_helper("layout", engine, dot, seconds, &reply)};
    if (layout.outcome == HELPER_LACKS_ENGINE && text_equal(engine, "dot"))
        fail("Graphviz has no layout engine `dot`, which is in its plugin dot_layout\n"
             "install the package graphviz, or run `dot -c` as root to register the plugins\n"
             "`show` and `dot` work without it");
    if (layout.outcome != HELPER_DONE)
        return layout;
    layout.nodes = NEW_ARRAY(Point, node_count);
    layout.edges = NEW_ARRAY(GraphvizEdge, edge_count);
    for (const char *text = buffer_text(&reply); *text != '\0'; text += strspn(text, " \n")) {
        const bool is_node = *text++ == 'n';
        const size_t index = next_index(&text, is_node ? node_count : edge_count);
        if (is_node)
            layout.nodes[index] = next_point(&text);
        else
            layout.edges[index] = next_edge(&text);
    }
    return layout;
}

/* Graphviz rounds places to whole points, so it is given a picture this many times as large. */
enum { MAGNIFICATION = 4 };

static const char *inches(double points) {
    return decimal(points * MAGNIFICATION / POINTS_AN_INCH);
}

void order_by_starts(BoxGraph *graph, const Diagram *diagram) {
    for (uint32_t node = 0; node < diagram->nodes.count; node++)
        if (diagram->nodes.at[node].start)
            graph->lower = node;
    for (uint32_t node = graph->lower + 1; node-- > 0;)
        if (diagram->nodes.at[node].start)
            graph->upper = node;
}

Point *place_boxes(const BoxGraph *graph) {
    enum { SECONDS = 10 };
    Buffer dot = {0};
    putf(&dot,
         "digraph { graph [rankdir=%s nodesep=%s ranksep=%s splines=none]\n"
         "node [shape=box fixedsize=true label=\"\"]\n",
         graph->downward ? "TB" : "LR", inches(graph->neighbour_gap), inches(graph->rank_gap));
    for (size_t i = 0; i < graph->sizes.count; i++)
        putf(&dot, "%zu [id=n%zu width=%s height=%s]\n", i, i, inches(graph->sizes.at[i].x),
             inches(graph->sizes.at[i].y));
    for (size_t i = 0; i < graph->links.count; i++) {
        const BoxLink link = graph->links.at[i];
        putf(&dot, "%u -> %u [weight=%u]\n", link.from, link.to, link.weight);
    }
    put(&dot, "}\n");
    Point *centres = graphviz_layout(&dot, "dot", graph->sizes.count, 0, SECONDS).nodes;
    if (centres == NULL)
        return NULL;
    const bool mirrored = !graph->downward && centres[graph->upper].y > centres[graph->lower].y;
    for (size_t i = 0; i < graph->sizes.count; i++) {
        const double y = centres[i].y / MAGNIFICATION;
        centres[i] = (Point){centres[i].x / MAGNIFICATION, mirrored ? -y : y};
    }
    return centres;
}
