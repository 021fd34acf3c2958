/* The steps are cut into acts, in each of which the source and the result stay the same scenes. An
 * act has one plan (slide_plan.c), so nothing on its slides moves. */
#include "picture/slides.h"

#define NO_SCENE NO_ID

typedef struct {
    uint32_t side, number;
} SceneKey;

typedef struct {
    SlideOptions options;
    SlideType type;
    Steps all;
    Interner scene_ids; /* SceneKeys, in the order of `scenes` */
    VEC(Scene *) scenes;
    size_t (*members)[SIDES]; /* for each step, the numbers of its figures in their scenes */
    Interner blocks;
    TableSize table; /* of the act in hand */
    Slides slides;
    double least_scale;
    bool lacks_picture;
} Show;

static const Figure *figure_on(const Snapshot *step, SlideSide side) {
    return side == SOURCE_SIDE ? &step->source : &step->result;
}

/* The scene's place among the show's. */
static uint32_t scene_on(const Show *show, const Snapshot *step, SlideSide side) {
    const Figure *figure = figure_on(step, side);
    if (!figure_exists(figure))
        return NO_SCENE;
    return interner_find(&show->scene_ids, &(SceneKey){side, figure->scene}, sizeof(SceneKey));
}

static void collect_scenes(Show *show) {
    show->members = allocate(show->all.count, sizeof *show->members);
    for (size_t step = 0; step < show->all.count; step++)
        for (SlideSide side = 0; side < SIDES; side++) {
            const Figure *figure = figure_on(&show->all.at[step], side);
            if (!figure_exists(figure))
                continue;
            const uint32_t scene =
                intern(&show->scene_ids, &(SceneKey){side, figure->scene}, sizeof(SceneKey));
            if (scene == show->scenes.count)
                PUSH(show->scenes, scene_new(show->options.summarise));
            show->members[step][side] = scene_add(show->scenes.at[scene], figure);
        }
}

typedef struct {
    Steps steps;
    uint32_t scenes[SIDES];
} Act;

/* The result may come late, as that of minimisation does. Its place is then kept from the start. */
static Act act_from(const Show *show, size_t first) {
    const Snapshot *start = &show->all.at[first];
    Act act = {{start, 0}, {scene_on(show, start, SOURCE_SIDE), NO_SCENE}};
    for (; first + act.steps.count < show->all.count; act.steps.count++) {
        const Snapshot *step = start + act.steps.count;
        const uint32_t result = scene_on(show, step, RESULT_SIDE);
        if (scene_on(show, step, SOURCE_SIDE) != act.scenes[SOURCE_SIDE] ||
            (act.scenes[RESULT_SIDE] != NO_SCENE && result != act.scenes[RESULT_SIDE]))
            break;
        act.scenes[RESULT_SIDE] = result;
    }
    return act;
}

static const char *counter_text(size_t step, size_t count) {
    return textf("step %zu of %zu", step, count);
}

static void add_exhibit(Show *show, Slide *slide, const SlidePlan *plan, const Snapshot *step,
                        SlideSide side) {
    const Pane *pane = &plan->panes[side];
    const Figure *figure = figure_on(step, side);
    const double heading = heading_height(plan, &show->type);
    if (heading > 0 && figure->title != NULL)
        paint_text(&slide->body, figure->title,
                   (Point){pane->box.left, pane->box.top + 0.75 * heading}, ANCHOR_START,
                   show->type.text, COLOUR_QUIET);
    const size_t member = show->members[step - show->all.at][side];
    const StagedFigure staged = staged_figure(pane->staging, member, &show->blocks);
    const Point centre = box_centre(pane->box);
    const Box bounds = staged.layout->bounds;
    const Point corner = {centre.x - plan->scale * box_width(bounds) / 2,
                          centre.y + heading / 2 - plan->scale * box_height(bounds) / 2};
    PUSH(slide->exhibits, {staged, {corner, plan->scale}});
}

/* A thin line between the source and the result. */
static void paint_divider(Slide *slide, const SlidePlan *plan) {
    const double thickness = 0.4;
    const Box source = plan->panes[SOURCE_SIDE].box;
    const Box result = plan->panes[RESULT_SIDE].box;
    if (result.top >= source.bottom) {
        const double y = (source.bottom + result.top - thickness) / 2;
        paint_box(&slide->body, (Box){source.left, y, source.right, y + thickness}, 0,
                  COLOUR_FAINT);
    } else {
        const double x = (source.right + result.left - thickness) / 2;
        paint_box(&slide->body, (Box){x, source.top, x + thickness, source.bottom}, 0,
                  COLOUR_FAINT);
    }
}

static void add_slide(Show *show, const SlidePlan *plan, const Snapshot *step) {
    const Narration *narration = &plan->narration;
    Slide slide = {.title = step_title(narration, step),
                   .counter = counter_text(show->slides.count + 1, show->all.count)};
    paint_narration(&slide.body, narration, step, SLIDE_BODY.top);
    for (SlideSide side = 0; side < SIDES; side++)
        if (plan->panes[side].staging != NULL && figure_exists(figure_on(step, side)))
            add_exhibit(show, &slide, plan, step, side);
    if (plan->panes[SOURCE_SIDE].staging != NULL && plan->panes[RESULT_SIDE].staging != NULL)
        paint_divider(&slide, plan);
    /* A table without a place of its own may have that of a result that is still to come. */
    const Pane *result = &plan->panes[RESULT_SIDE];
    if (plan->has_table)
        paint_table(&slide.body, &show->table, step, &show->type, plan->table, true);
    else if (result->staging != NULL && !figure_exists(&step->result))
        paint_table(&slide.body, &show->table, step, &show->type, result->box, false);
    PUSH(show->slides, slide);
}

static const Scene *drawable_scene(Show *show, uint32_t scene) {
    if (scene == NO_SCENE)
        return NULL;
    if (scene_is_drawable(show->scenes.at[scene]))
        return show->scenes.at[scene];
    show->lacks_picture = true;
    return NULL;
}

static void add_act(Show *show, const Act *act) {
    const double unreadable_scale = 0.5;
    const double counter_room =
        measure_text(counter_text(show->all.count, show->all.count), show->type.text) +
        2 * SLIDE_TYPE;
    Narration narration = {.steps = act->steps,
                           .type = show->type,
                           .left = SLIDE_BODY.left,
                           .width = box_width(SLIDE_BODY),
                           .title_width = box_width(SLIDE_BODY) - counter_room};
    const Scene *scenes[] = {drawable_scene(show, act->scenes[SOURCE_SIDE]),
                             drawable_scene(show, act->scenes[RESULT_SIDE])};
    show->table = table_size(act->steps, &show->type);
    SlidePlan plan = plan_slides(scenes, narration, show->table, SLIDE_BODY, show->options.for_tex);
    /* What cannot be read only takes room: first the source goes, and then the result. */
    for (SlideSide side = 0; side < SIDES && plan.scale < unreadable_scale; side++) {
        scenes[side] = NULL;
        show->lacks_picture = true;
        plan = plan_slides(scenes, narration, show->table, SLIDE_BODY, show->options.for_tex);
    }
    show->least_scale = MIN(show->least_scale, plan.scale);
    for (size_t i = 0; i < act->steps.count; i++)
        add_slide(show, &plan, &act->steps.at[i]);
}

Slides slides_of(Steps steps, SlideOptions options) {
    Show show = {
        .options = options, .type = slide_type(options.for_tex), .all = steps, .least_scale = 1};
    collect_scenes(&show);
    while (show.slides.count < steps.count) {
        const Act act = act_from(&show, show.slides.count);
        INVARIANT(act.steps.count > 0);
        add_act(&show, &act);
    }
    if (show.lacks_picture)
        task_note("an automaton of this construction is too large for a slide, and is left out");
    if (show.least_scale < 1)
        task_note("to fit, some pictures have type of %s pt, and not %d",
                  decimal(floor(10 * SLIDE_TYPE * show.least_scale) / 10), SLIDE_TYPE);
    return show.slides;
}

Painting slide_painting(const Slide *slide) {
    const SlideType type = slide_type(false);
    const double baseline = SLIDE_BODY.top - 3.5;
    Painting painting = {.width = SLIDE_WIDTH, .height = SLIDE_HEIGHT};
    paint_text(&painting, slide->title, (Point){SLIDE_BODY.left, baseline}, ANCHOR_START,
               type.title, COLOUR_TITLE);
    paint_text(&painting, slide->counter, (Point){SLIDE_BODY.right, baseline}, ANCHOR_END,
               type.text, COLOUR_QUIET);
    for (size_t i = 0; i < slide->body.marks.count; i++)
        PUSH(painting.marks, slide->body.marks.at[i]);
    for (size_t i = 0; i < slide->exhibits.count; i++) {
        const Exhibit *exhibit = &slide->exhibits.at[i];
        paint_diagram(&painting, exhibit->figure.diagram, exhibit->figure.layout,
                      exhibit->placement, false);
    }
    painting_magnify(&painting, 2);
    return painting;
}
