/* A person who draws an automaton writes the states of its main path in a row, and then adds the
 * other arrows as arcs above and below. This finds that path.
 *
 * A depth-first search from the start tells which arrows close cycles. The others form a dag. An
 * arrow of the dag whose ends are also joined by a longer path only skips that path; leaving those
 * out gives the dag's transitive reduction, the backbone. Its longest path is the spine.
 *
 * The subset construction for (a|b)*abb has the arrows
 *
 *     A→B  A→C  C→B  B→D  D→E  D→B  E→B  E→C     and loops on B and C.
 *
 * The search goes first to the successor that is furthest from a final state, so that the final
 * state comes last: A, C, B, D, E. Then D→B, E→B and E→C go back, A→B skips C, and the rest is the
 * spine. */
#include "picture/backbone.h"

#include "base/bits.h"
#include "base/interner.h"

static Ids *edges_by_end(const Diagram *diagram, bool by_target) {
    Ids *lists = NEW_ARRAY(Ids, diagram->nodes.count);
    for (uint32_t i = 0; i < diagram->edges.count; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        if (!edge->implied)
            PUSH(lists[by_target ? edge->to : edge->from], i);
    }
    return lists;
}

const Ids *edges_leaving(const Diagram *diagram) {
    return edges_by_end(diagram, false);
}

typedef struct {
    const Diagram *diagram;
    Ids *leaving;
    const uint32_t *distances; /* to a final node; NO_ID if there is no path */
    EdgeRole *roles;
    Ids finished; /* the nodes, each after all that it leads on to */
} Survey;

static const uint32_t *distances_to_final(const Diagram *diagram) {
    const Ids *entering = edges_by_end(diagram, true);
    uint32_t *distances = NEW_ARRAY(uint32_t, diagram->nodes.count);
    Ids queue = {0};
    for (uint32_t node = 0; node < diagram->nodes.count; node++) {
        distances[node] = diagram->nodes.at[node].final ? 0 : NO_ID;
        if (distances[node] == 0)
            PUSH(queue, node);
    }
    for (size_t i = 0; i < queue.count; i++) {
        const uint32_t node = queue.at[i];
        EACH (edge, entering[node]) {
            const uint32_t from = diagram->edges.at[*edge].from;
            if (distances[from] == NO_ID) {
                distances[from] = distances[node] + 1;
                PUSH(queue, from);
            }
        }
    }
    return distances;
}

static uint32_t target_of(const Survey *survey, uint32_t edge) {
    return survey->diagram->edges.at[edge].to;
}

static int furthest_first(const void *left, const void *right, const void *data) {
    const Survey *survey = data;
    return COMPARE(survey->distances[target_of(survey, *(const uint32_t *)right)],
                   survey->distances[target_of(survey, *(const uint32_t *)left)]);
}

/* The start nodes, and then all nodes, since the start may not reach them. */
static Ids roots_of(const Diagram *diagram) {
    Ids roots = {0};
    for (uint32_t node = 0; node < diagram->nodes.count; node++)
        if (diagram->nodes.at[node].start)
            PUSH(roots, node);
    for (uint32_t node = 0; node < diagram->nodes.count; node++)
        PUSH(roots, node);
    return roots;
}

static void search_depth_first(Survey *survey) {
    typedef enum { UNSEEN, ON_PATH, FINISHED } Visit;
    const size_t count = survey->diagram->nodes.count;
    Visit *visits = NEW_ARRAY(Visit, count);
    size_t *edges_tried = NEW_ARRAY(size_t, count);
    const Ids roots = roots_of(survey->diagram);
    Ids path = {0};
    EACH (root, roots) {
        if (visits[*root] == UNSEEN)
            PUSH(path, *root);
        while (path.count > 0) {
            const uint32_t node = LAST(path);
            visits[node] = ON_PATH;
            if (edges_tried[node] == survey->leaving[node].count) {
                visits[node] = FINISHED;
                PUSH(survey->finished, POP(path));
                continue;
            }
            const uint32_t edge = survey->leaving[node].at[edges_tried[node]++];
            const uint32_t target = target_of(survey, edge);
            if (visits[target] == UNSEEN)
                PUSH(path, target);
            else if (visits[target] == ON_PATH && target != node)
                survey->roles[edge] = ROLE_BACK;
        }
    }
    INVARIANT(survey->finished.count == count);
}

/* A node's sets are made after those of its successors. An edge skips if its target can be reached
 * through another successor, or if a parallel edge came before it. */
static void mark_skips(const Survey *survey) {
    const size_t count = survey->diagram->nodes.count;
    const size_t words = bits_words(count);
    Bits **reached = NEW_ARRAY(Bits *, count);
    EACH (node, survey->finished) {
        Bits *beyond = reached[*node] = bits_new(count);
        EACH (edge, survey->leaving[*node])
            if (survey->roles[*edge] == ROLE_BRANCH)
                bits_unite(beyond, reached[target_of(survey, *edge)], words);
        EACH (edge, survey->leaving[*node]) {
            if (survey->roles[*edge] != ROLE_BRANCH)
                continue;
            if (bits_has(beyond, target_of(survey, *edge)))
                survey->roles[*edge] = ROLE_SKIP;
            bits_add(beyond, target_of(survey, *edge));
        }
    }
}

static void search_breadth_first(Survey *survey) {
    const size_t count = survey->diagram->nodes.count;
    uint32_t *depths = NEW_ARRAY(uint32_t, count); /* from 1; 0 until the node is found */
    const Ids roots = roots_of(survey->diagram);
    Ids queue = {0};
    size_t done = 0;
    EACH (root, roots) {
        if (depths[*root] != 0)
            continue;
        depths[*root] = 1;
        PUSH(queue, *root);
        for (; done < queue.count; done++) {
            const uint32_t node = queue.at[done];
            EACH (edge, survey->leaving[node]) {
                const uint32_t target = target_of(survey, *edge);
                if (depths[target] == 0) {
                    depths[target] = depths[node] + 1;
                    PUSH(queue, target);
                } else if (target != node) {
                    survey->roles[*edge] = depths[target] > depths[node] ? ROLE_SKIP : ROLE_BACK;
                }
            }
        }
    }
    while (queue.count > 0)
        PUSH(survey->finished, POP(queue));
}

static void mark_spine(const Survey *survey) {
    const size_t count = survey->diagram->nodes.count;
    uint32_t *lengths = NEW_ARRAY(uint32_t, count); /* of the longest path onwards */
    uint32_t *onward = NEW_ARRAY(uint32_t, count);  /* its first edge */
    EACH (node, survey->finished) {
        onward[*node] = NO_ID;
        EACH (edge, survey->leaving[*node]) {
            const uint32_t target = target_of(survey, *edge);
            const bool dead_end =
                survey->distances[target] == NO_ID && survey->distances[*node] != NO_ID;
            if (survey->roles[*edge] == ROLE_BRANCH && !dead_end &&
                lengths[target] + 1 > lengths[*node]) {
                lengths[*node] = lengths[target] + 1;
                onward[*node] = *edge;
            }
        }
    }
    const uint32_t start = roots_of(survey->diagram).at[0];
    for (uint32_t edge = onward[start]; edge != NO_ID; edge = onward[target_of(survey, edge)])
        survey->roles[edge] = ROLE_SPINE;
}

static EdgeRole first_guess(const DiagramEdge *edge) {
    if (edge->implied)
        return ROLE_STUB;
    return edge->from == edge->to ? ROLE_LOOP : ROLE_BRANCH;
}

const EdgeRole *edge_roles(const Diagram *diagram, bool shortest) {
    enum { MOST_NODES_TO_REDUCE = 4000 }; /* it takes a bit for each pair */
    EdgeRole *roles = NEW_ARRAY(EdgeRole, diagram->edges.count);
    if (diagram->nodes.count == 0)
        return roles;
    const Scratch scratch = scratch_begin();
    Survey survey = {.diagram = diagram,
                     .leaving = edges_by_end(diagram, false),
                     .distances = distances_to_final(diagram),
                     .roles = roles};
    for (size_t i = 0; i < diagram->edges.count; i++)
        roles[i] = first_guess(&diagram->edges.at[i]);
    if (shortest) {
        search_breadth_first(&survey);
    } else {
        for (size_t node = 0; node < diagram->nodes.count; node++)
            sort(survey.leaving[node].at, survey.leaving[node].count, sizeof(uint32_t),
                 furthest_first, &survey);
        search_depth_first(&survey);
        if (diagram->nodes.count <= MOST_NODES_TO_REDUCE)
            mark_skips(&survey);
    }
    mark_spine(&survey);
    scratch_end(scratch);
    return roles;
}

const Junctions *backbone_junctions(const Diagram *diagram, const EdgeRole *roles) {
    Junctions *junctions = NEW_ARRAY(Junctions, diagram->nodes.count);
    for (size_t i = 0; i < diagram->edges.count; i++)
        if (is_backbone(roles[i])) {
            junctions[diagram->edges.at[i].from].out++;
            junctions[diagram->edges.at[i].to].in++;
        }
    return junctions;
}

/* Thompson's forks and joins look best balanced, and everything else with the spine straight. */
unsigned backbone_weight(const DiagramEdge *edge, EdgeRole role, const Junctions *junctions) {
    enum { SLACK = 1, TAUT = 8, STRAIGHT = 64 };
    const bool in_chain = junctions[edge->from].out == 1 && junctions[edge->to].in == 1;
    if (role == ROLE_SPINE && (in_chain || edge->stroke != STROKE_EPSILON))
        return STRAIGHT;
    return in_chain ? TAUT : SLACK;
}
