/* There are few enough choices to try them all: how each picture is cut into rows, whether it is
 * roomy or tight and shows what its states stand for, how the page is divided, and whether there is
 * a table. Type that can be read comes first, then the table, and then size. */
#include "picture/slide_plan.h"

enum { GAP = 8 }; /* between two parts */
static const double least_scale = 1.01, largest_scale = 1.6;

typedef enum { PICTURES_STACKED, PICTURES_ABREAST } PictureOrder;
typedef enum { NO_TABLE, TABLE_RIGHT, TABLE_BELOW, TABLE_BESIDE_RESULT } TablePlace;

typedef struct {
    const SlideType *type;
    TableSize table;
    Box room;            /* under the narration */
    double merit_so_far; /* of the choices that are made before the page is divided */
    bool shows_sets;
    SlidePlan best;
} Planner;

double heading_height(const SlidePlan *plan, const SlideType *type) {
    const bool has_two =
        plan->panes[SOURCE_SIDE].staging != NULL && plan->panes[RESULT_SIDE].staging != NULL;
    return has_two && !plan->crowded ? type->line_pitch : 0;
}

static Point size_of(const Pane *pane) {
    if (pane->staging == NULL)
        return (Point){0, 0};
    const Box bounds = staging_outline(pane->staging)->bounds;
    return (Point){box_width(bounds), box_height(bounds)};
}

/* Divides a box between the panes, in proportion to their pictures. */
static void share(SlidePlan *plan, Box box, PictureOrder order, double heading, double gap) {
    Box *first = &plan->panes[SOURCE_SIDE].box;
    Box *second = &plan->panes[RESULT_SIDE].box;
    const Point a = size_of(&plan->panes[SOURCE_SIDE]);
    const Point b = size_of(&plan->panes[RESULT_SIDE]);
    *first = *second = box;
    if (a.x == 0 || b.x == 0)
        return;
    if (order == PICTURES_STACKED) {
        first->bottom =
            box.top + heading + (box_height(box) - gap - 2 * heading) * a.y / (a.y + b.y);
        second->top = first->bottom + gap;
    } else {
        first->right = box.left + (box_width(box) - gap) * a.x / (a.x + b.x);
        second->left = first->right + gap;
    }
}

/* False if the table does not fit so. `table_lines` is for the places that leave a choice of
 * height. */
static bool divide_page(const Planner *planner, SlidePlan *plan, PictureOrder order,
                        TablePlace place, size_t table_lines) {
    const double heading = heading_height(plan, planner->type);
    const double gap = plan->crowded ? GAP / 2.0 : GAP;
    const double table_height = (double)table_lines * planner->type->line_pitch;
    Box pictures = planner->room;
    plan->has_table = place != NO_TABLE;
    plan->table = planner->room;
    if (place == TABLE_RIGHT) {
        plan->table.left = plan->table.right - planner->table.width;
        pictures.right = plan->table.left - gap;
    } else if (place == TABLE_BELOW) {
        plan->table.top = plan->table.bottom - table_height;
        pictures.bottom = plan->table.top - gap;
    }
    share(plan, pictures, order, heading, gap);
    if (place == TABLE_BESIDE_RESULT) {
        Box *source = &plan->panes[SOURCE_SIDE].box;
        Box *result = &plan->panes[RESULT_SIDE].box;
        result->top = MIN(result->top, result->bottom - table_height);
        source->bottom = result->top - gap;
        plan->table = *result;
        plan->table.left = result->right - planner->table.width;
        result->right = plan->table.left - gap;
    }
    return place == NO_TABLE || planner->table.width <= box_width(planner->room);
}

static void weigh(Planner *planner, SlidePlan plan) {
    double tangle = 0;
    plan.scale = largest_scale;
    for (SlideSide side = 0; side < SIDES; side++) {
        const Pane *pane = &plan.panes[side];
        if (pane->staging == NULL)
            continue;
        const Layout *outline = staging_outline(pane->staging);
        const double height = box_height(pane->box) - heading_height(&plan, planner->type);
        plan.scale = MIN(plan.scale, layout_scale(outline, box_width(pane->box), MAX(height, 0)));
        tangle += outline->tangle;
    }
    plan.scale = floor(100 * plan.scale) / 100;
    plan.merit =
        planner->merit_so_far + 2.5 * MIN(plan.scale, 1.15) + 0.6 * plan.scale - 0.25 * tangle;
    if (plan.scale < least_scale)
        plan.merit -= 10 + 20 * (least_scale - plan.scale);
    if (plan.has_table) {
        const double lines = floor(box_height(plan.table) / planner->type->line_pitch + 0.01);
        const double visible = MIN(lines / (double)planner->table.rows, 1);
        if (visible < 1 && !planner->table.has_fresh_rows)
            return; /* a part of a table is of use only round the rows that matter */
        plan.merit += planner->table.share * (0.8 + 1.2 * visible);
    } else if (planner->shows_sets) {
        plan.merit += 0.8;
    }
    if (plan.merit > planner->best.merit)
        planner->best = plan;
}

static void try_divisions(Planner *planner, SlidePlan plan) {
    enum { FEWEST_TABLE_LINES = 6 };
    const bool has_two =
        plan.panes[SOURCE_SIDE].staging != NULL && plan.panes[RESULT_SIDE].staging != NULL;
    const size_t rows = planner->table.rows;
    const size_t heights[] = {rows, MIN(rows, FEWEST_TABLE_LINES)};
    const TablePlace last_place = rows == 0 ? NO_TABLE : TABLE_BESIDE_RESULT;
    for (TablePlace place = NO_TABLE; place <= last_place; place++)
        for (PictureOrder order = PICTURES_STACKED; order <= PICTURES_ABREAST; order++) {
            if (place == TABLE_BESIDE_RESULT && (!has_two || order != PICTURES_STACKED))
                continue;
            for (size_t i = 0; i < COUNT_OF(heights); i++)
                if (divide_page(planner, &plan, order, place, heights[i]))
                    weigh(planner, plan);
        }
}

/* A side without a picture has one choice, which is none. */
static Stagings stagings_for(const Scene *scene, const Theme *theme, bool details) {
    if (scene != NULL)
        return scene_stagings(scene, theme, details || scene_details(scene) == DETAILS_FORMULAS);
    Stagings none = {0};
    PUSH(none, NULL);
    return none;
}

static void try_stagings(Planner *planner, const Stagings *stagings, Narration narration,
                         Box body) {
    const double merit = planner->merit_so_far;
    for (int crowded = 0; crowded < 2; crowded++) {
        narration.flowing = crowded != 0;
        planner->room = body;
        planner->room.top += narration_height(&narration) + (crowded ? 1 : GAP / 2.0);
        planner->merit_so_far = crowded ? merit - 0.45 : merit;
        for (size_t i = 0; i < stagings[SOURCE_SIDE].count; i++)
            for (size_t k = 0; k < stagings[RESULT_SIDE].count; k++)
                try_divisions(planner, (SlidePlan){.panes = {{stagings[SOURCE_SIDE].at[i]},
                                                             {stagings[RESULT_SIDE].at[k]}},
                                                   .crowded = crowded != 0,
                                                   .narration = narration});
    }
}

/* A tall source may take the whole height, and the narration goes over the result. */
static void try_narration_aside(Planner *planner, const Stagings *stagings, Narration narration,
                                Box body) {
    narration.flowing = true;
    for (size_t i = 0; i < stagings[SOURCE_SIDE].count; i++) {
        const Staging *staging = stagings[SOURCE_SIDE].at[i];
        Box source = body;
        Box result = body;
        source.right = body.left + least_scale * box_width(staging_outline(staging)->bounds) + 0.01;
        if (box_width(source) > 0.6 * box_width(body))
            continue;
        result.left = source.right + GAP / 2.0;
        narration.left = result.left + 1;
        narration.width = result.right - narration.left;
        result.top += narration_height(&narration) + 1;
        for (size_t k = 0; k < stagings[RESULT_SIDE].count; k++)
            weigh(planner,
                  (SlidePlan){.panes = {{staging, source}, {stagings[RESULT_SIDE].at[k], result}},
                              .crowded = true,
                              .narration = narration});
    }
}

static bool has_details(const Scene *scene, SceneDetails kind) {
    return scene != NULL && scene_details(scene) == kind;
}

SlidePlan plan_slides(const Scene *const *scenes, Narration narration, TableSize table, Box body,
                      bool for_tex) {
    Planner planner = {.type = &narration.type, .table = table, .best.merit = -INFINITY};
    if (scenes[SOURCE_SIDE] == NULL && scenes[RESULT_SIDE] == NULL) {
        body.top += narration_height(&narration) + GAP / 2.0;
        return (SlidePlan){
            .scale = least_scale, .has_table = true, .table = body, .narration = narration};
    }
    /* The source may show its blocks, and the result its sets. A table can stand in for either. */
    const Scene *last = scenes[RESULT_SIDE] != NULL ? scenes[RESULT_SIDE] : scenes[SOURCE_SIDE];
    const int block_choices = has_details(scenes[SOURCE_SIDE], DETAILS_BLOCKS) ? 2 : 1;
    const int set_choices = last == scenes[RESULT_SIDE] && has_details(last, DETAILS_SETS) ? 2 : 1;
    for (int tight = 0; tight < 2; tight++) {
        const Theme theme = slide_theme(for_tex, tight != 0);
        Stagings results[2];
        for (int sets = 0; sets < set_choices; sets++)
            results[sets] = stagings_for(scenes[RESULT_SIDE], &theme, sets != 0);
        for (int blocks = 0; blocks < block_choices; blocks++) {
            const Stagings sources = stagings_for(scenes[SOURCE_SIDE], &theme, blocks != 0);
            for (int sets = 0; sets < set_choices; sets++) {
                planner.shows_sets = sets != 0;
                planner.merit_so_far = (blocks ? 2.4 : 0) - (tight ? 0.6 : 0);
                const Stagings both[] = {sources, results[sets]};
                try_stagings(&planner, both, narration, body);
                if (tight && scenes[SOURCE_SIDE] != NULL && scenes[RESULT_SIDE] != NULL)
                    try_narration_aside(&planner, both, narration, body);
            }
        }
    }
    return planner.best;
}
