/* Most constructions only add to their graph. Then the union of all figures is laid out, and a step
 * leaves out what it lacks.
 *
 * State elimination also takes away, and its labels grow to whole formulas. The union of its
 * figures would be a thicket that no step ever shows. There the states are placed once, by the
 * fullest figure, and each step draws its new arrows through the room that the eliminated states
 * have left. */
#include "picture/scene.h"

#include "picture/arcs.h"
#include "text/spelling.h"

#include <string.h>

/* A figure, and where its nodes and edges are in the union. */
typedef struct {
    const Diagram *diagram;
    Ids nodes, edges;
} Member;

/* Two edges may have the same ends; then they are told apart by their order. */
typedef struct {
    uint32_t from, to, rank;
} EdgeKey;

struct Scene {
    bool summarise;
    bool too_large;
    bool has_formulas;
    VEC(Member) members;
    Diagram whole; /* the union, with the longest text that each part ever has */
    Interner names, edge_keys;
    const Figure *last;
};

struct Staging {
    const Scene *scene;
    bool details;
    Diagram whole;
    Layout *layout;      /* of `whole` */
    Layout **of_members; /* if arrows are drawn step by step; otherwise NULL */
};

enum { MOST_NODES = 130, MOST_EDGES = 400, WIDEST_BLOCK = 4, WIDEST_FORMULA = 44 };

Scene *scene_new(bool summarise) {
    Scene *scene = NEW(Scene);
    scene->summarise = summarise;
    return scene;
}

static const char *longer(const char *known, const char *other) {
    if (known == NULL || other == NULL)
        return known == NULL ? other : known;
    return text_width(other) > text_width(known) ? other : known;
}

static uint32_t merge_node(Scene *scene, DiagramNode node, Interner *taken) {
    const char *name = node.name != NULL ? node.name : node.label;
    while (!intern_new(taken, name, strlen(name))) /* the graphs of two rules both have a `doc` */
        name = textf("%s\n", name);
    const uint32_t id = intern(&scene->names, name, strlen(name));
    node.emphasis = EMPHASIS_NONE;
    if (id == scene->whole.nodes.count)
        PUSH(scene->whole.nodes, node);
    /* The latest figure says what is start and final. Thompson's fragments are so only for a time.
     */
    node.label = longer(scene->whole.nodes.at[id].label, node.label);
    node.detail = longer(scene->whole.nodes.at[id].detail, node.detail);
    scene->whole.nodes.at[id] = node;
    if (node.name == NULL && node.detail != NULL)
        scene->has_formulas = true;
    return id;
}

static uint32_t merge_edge(Scene *scene, DiagramEdge edge, const Member *member, Interner *taken) {
    EdgeKey key = {member->nodes.at[edge.from], member->nodes.at[edge.to], 0};
    while (!intern_new(taken, &key, sizeof key))
        key.rank++;
    const uint32_t id = intern(&scene->edge_keys, &key, sizeof key);
    edge.from = key.from;
    edge.to = key.to;
    edge.emphasis = EMPHASIS_NONE;
    if (id == scene->whole.edges.count)
        PUSH(scene->whole.edges, edge);
    scene->whole.edges.at[id].label = longer(scene->whole.edges.at[id].label, edge.label);
    return id;
}

static size_t node_count(const Figure *figure) {
    if (figure->diagram != NULL)
        return figure->diagram->nodes.count;
    return figure->shown_states != NULL ? figure->shown_states->count
                                        : figure->automaton->state_count;
}

size_t scene_add(Scene *scene, const Figure *figure) {
    Member member = {0};
    if (node_count(figure) > MOST_NODES || node_count(figure) == 0)
        scene->too_large = true;
    if (!scene->too_large) {
        Diagram *diagram = figure_diagram(figure, (DiagramOptions){0});
        Interner taken_names = {0};
        Interner taken_keys = {0};
        EACH (node, diagram->nodes)
            PUSH(member.nodes, merge_node(scene, *node, &taken_names));
        EACH (edge, diagram->edges) {
            edge->label = abbreviated(edge->label, WIDEST_FORMULA);
            PUSH(member.edges, merge_edge(scene, *edge, &member, &taken_keys));
        }
        member.diagram = diagram;
    }
    scene->last = figure;
    PUSH(scene->members, member);
    return scene->members.count - 1;
}

bool scene_is_drawable(const Scene *scene) {
    /* Formulas on so many arrows could not be read. */
    enum { MOST_FURTHER_EDGES = 9 };
    const bool shrinks =
        !scene->too_large && LAST(scene->members).nodes.count < scene->whole.nodes.count;
    EACH (member, scene->members)
        if (shrinks && member->edges.count > member->nodes.count * 5 / 4 + MOST_FURTHER_EDGES)
            return false;
    return !scene->too_large && scene->whole.nodes.count <= MOST_NODES &&
           scene->whole.edges.count <= MOST_EDGES;
}

/* A set is written in braces, and a pair in brackets. */
static bool has_block_names(const Diagram *diagram) {
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const char *detail = diagram->nodes.at[i].detail;
        if (detail == NULL || text_width(detail) > WIDEST_BLOCK || strchr("{(", detail[0]) != NULL)
            return false;
    }
    return true;
}

SceneDetails scene_details(const Scene *scene) {
    if (!scene_is_drawable(scene))
        return DETAILS_NONE;
    if (scene->has_formulas)
        return DETAILS_FORMULAS;
    if (has_block_names(&scene->whole))
        return DETAILS_BLOCKS;
    return scene->whole.nodes.at[0].detail != NULL ? DETAILS_SETS : DETAILS_NONE;
}

static void drop_detail(DiagramNode *node) {
    node->detail = NULL;
    if (node->name != NULL)
        node->shape = SHAPE_CIRCLE;
}

static Diagram copy_of(const Diagram *diagram) {
    Diagram copy = {.legend = diagram->legend};
    for (size_t i = 0; i < diagram->nodes.count; i++)
        PUSH(copy.nodes, diagram->nodes.at[i]);
    for (size_t i = 0; i < diagram->edges.count; i++)
        PUSH(copy.edges, diagram->edges.at[i]);
    return copy;
}

/* The legend is that of the finished automaton. */
static void summarise_whole(const Scene *scene, Diagram *whole) {
    if (!scene->summarise || scene->last->automaton == NULL)
        return;
    const Diagram *summary = figure_diagram(scene->last, (DiagramOptions){.summarise = true});
    const Member *last = &LAST(scene->members);
    INVARIANT(summary->edges.count == last->edges.count);
    for (size_t i = 0; i < summary->edges.count; i++)
        whole->edges.at[last->edges.at[i]].implied = summary->edges.at[i].implied;
    whole->legend = summary->legend;
}

/* The first figure that has all nodes, if the last one has lost some; otherwise NULL. */
static const Member *fullest_of_shrinking(const Scene *scene) {
    if (LAST(scene->members).nodes.count == scene->whole.nodes.count)
        return NULL;
    EACH (member, scene->members)
        if (member->nodes.count == scene->whole.nodes.count)
            return member;
    return NULL;
}

/* An arrow that is as it was in an earlier figure stays where it was. */
static void keep_arrows(const Member *earlier, const Layout *earlier_layout, const Member *member,
                        Layout *layout) {
    for (size_t i = 0; i < member->edges.count; i++)
        for (size_t k = 0; k < earlier->edges.count; k++)
            if (earlier->edges.at[k] == member->edges.at[i] &&
                text_equal(earlier->diagram->edges.at[k].label, member->diagram->edges.at[i].label))
                layout->edges[i] = earlier_layout->edges[k];
}

static Staging *staging_by_steps(const Scene *scene, const Member *fullest, const Layout *base) {
    Staging *staging = NEW(Staging);
    *staging = (Staging){.scene = scene,
                         .details = true,
                         .layout = duplicate(base, 1, sizeof *base),
                         .of_members = NEW_ARRAY(Layout *, scene->members.count)};
    Point *centres = NEW_ARRAY(Point, scene->whole.nodes.count);
    for (size_t i = 0; i < fullest->nodes.count; i++)
        centres[fullest->nodes.at[i]] = base->nodes[i].centre;
    for (size_t figure = 0; figure < scene->members.count; figure++) {
        const Member *member = &scene->members.at[figure];
        Layout *layout = staging->of_members[figure] = layout_new(member->diagram, &base->theme);
        for (size_t i = 0; i < member->nodes.count; i++)
            layout->nodes[i].centre = centres[member->nodes.at[i]];
        keep_arrows(fullest, base, member, layout);
        if (figure > 0)
            keep_arrows(member - 1, staging->of_members[figure - 1], member, layout);
        const Blemishes blemishes =
            draw_arcs(member->diagram, edge_roles(member->diagram, false), layout);
        layout_finish(member->diagram, layout);
        staging->layout->bounds = box_union(staging->layout->bounds, layout->bounds);
        staging->layout->tangle += (double)blemishes.collisions;
    }
    for (size_t figure = 0; figure < scene->members.count; figure++)
        staging->of_members[figure]->bounds = staging->layout->bounds;
    return staging;
}

static Stagings stagings_by_steps(const Scene *scene, const Member *fullest, const Theme *theme) {
    enum { PANE_WIDTH = 420, PANE_HEIGHT = 180 };
    static const double stretches[] = {1, 2.2, 4};
    Stagings stagings = {0};
    for (size_t i = 0; i < COUNT_OF(stretches); i++) {
        Theme stretched = *theme;
        stretched.shortest_edge *= stretches[i];
        const Layouts bases = layouts_of(fullest->diagram, &stretched);
        /* Each takes the arrows of all steps to work out, so only those for two likely panes are.
         */
        const Layout *flat = best_layout(&bases, PANE_WIDTH, PANE_HEIGHT / 2.0, 1);
        const Layout *tall = best_layout(&bases, PANE_WIDTH / 2.0, PANE_HEIGHT, 1);
        PUSH(stagings, staging_by_steps(scene, fullest, flat));
        if (tall != flat)
            PUSH(stagings, staging_by_steps(scene, fullest, tall));
        if (layout_scale(flat, PANE_WIDTH, PANE_HEIGHT) < 1)
            break;
    }
    return stagings;
}

Stagings scene_stagings(const Scene *scene, const Theme *theme, bool details) {
    INVARIANT(scene_is_drawable(scene));
    const Member *fullest = fullest_of_shrinking(scene);
    if (fullest != NULL)
        return stagings_by_steps(scene, fullest, theme);
    Staging staging = {.scene = scene, .details = details, .whole = copy_of(&scene->whole)};
    summarise_whole(scene, &staging.whole);
    if (!details)
        EACH (node, staging.whole.nodes)
            drop_detail(node);
    const Layouts layouts = layouts_of(&staging.whole, theme);
    Stagings stagings = {0};
    EACH (layout, layouts) {
        staging.layout = *layout;
        PUSH(stagings, duplicate(&staging, 1, sizeof staging));
    }
    return stagings;
}

const Layout *staging_outline(const Staging *staging) {
    return staging->layout;
}

/* A state takes the tint of its block, and the state that a block becomes keeps it. If the tints
 * are too few for all blocks, the later blocks have none, since one tint for two would mislead. */
static uint32_t group_of(const DiagramNode *node, bool has_blocks, Interner *blocks) {
    uint32_t block = interner_find(blocks, node->label, strlen(node->label));
    if (has_blocks && node->detail != NULL)
        block = intern(blocks, node->detail, strlen(node->detail));
    return block < GROUP_TINTS ? block + 1 : 0;
}

/* A state that is final for a time gets its second outline outside the first. */
static void fit_outline(PlacedNode *placed, bool planned_final, bool final, const Theme *theme) {
    if (planned_final == final)
        return;
    const double growth = final ? theme->ring : -theme->ring;
    placed->width += 2 * growth;
    placed->height += 2 * growth;
    placed->corner += growth;
}

StagedFigure staged_figure(const Staging *staging, size_t figure, Interner *blocks) {
    const Member *member = &staging->scene->members.at[figure];
    if (staging->of_members != NULL)
        return (StagedFigure){member->diagram, staging->of_members[figure]};
    const bool has_blocks = scene_details(staging->scene) == DETAILS_BLOCKS;
    Diagram *diagram = NEW(Diagram);
    *diagram = copy_of(&staging->whole);
    Layout *layout = duplicate(staging->layout, 1, sizeof *layout);
    layout->nodes = duplicate(layout->nodes, diagram->nodes.count, sizeof(PlacedNode));
    EACH (node, diagram->nodes)
        node->emphasis = EMPHASIS_ABSENT;
    EACH (edge, diagram->edges)
        edge->emphasis = EMPHASIS_ABSENT;
    for (size_t i = 0; i < member->nodes.count; i++) {
        const uint32_t id = member->nodes.at[i];
        DiagramNode node = member->diagram->nodes.at[i];
        node.group = group_of(&node, has_blocks, blocks);
        if (!staging->details)
            drop_detail(&node);
        fit_outline(&layout->nodes[id], diagram->nodes.at[id].final, node.final, &layout->theme);
        diagram->nodes.at[id] = node;
    }
    for (size_t i = 0; i < member->edges.count; i++) {
        DiagramEdge *edge = &diagram->edges.at[member->edges.at[i]];
        edge->label = member->diagram->edges.at[i].label;
        edge->stroke = member->diagram->edges.at[i].stroke;
        edge->emphasis = member->diagram->edges.at[i].emphasis;
    }
    return (StagedFigure){diagram, layout};
}
