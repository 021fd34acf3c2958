/* One graph through the steps of a construction (automaton/observer.h), laid out once for them all.
 */
#ifndef SPANLAB_PICTURE_SCENE_H
#define SPANLAB_PICTURE_SCENE_H

#include "picture/diagram.h"
#include "picture/layout.h"

typedef struct Scene Scene;

/* `summarise` is as in DiagramOptions. */
Scene *scene_new(bool summarise);
/* In the order of the steps. Returns the figure's number in the scene. All are added before the
 * functions below are called. */
size_t scene_add(Scene *scene, const Figure *figure);

/* What stands under the names of its states. */
typedef enum {
    DETAILS_NONE,
    DETAILS_SETS,    /* such as subsets, which a table can give as well */
    DETAILS_BLOCKS,  /* short names that several states share */
    DETAILS_FORMULAS /* of a rule, whose picture means nothing without them */
} SceneDetails;

SceneDetails scene_details(const Scene *scene);
/* Whether it is small enough for a slide at all. */
bool scene_is_drawable(const Scene *scene);

/* One way to lay out the scene. */
typedef struct Staging Staging;
typedef VEC(const Staging *) Stagings;

/* In one row and in several. This runs the helper. */
Stagings scene_stagings(const Scene *scene, const Theme *theme, bool details);
/* Its bounds hold every figure of the scene. Only those and the tangle are meant to be read. */
const Layout *staging_outline(const Staging *staging);

typedef struct {
    const Diagram *diagram;
    const Layout *layout;
} StagedFigure;

/* `blocks` numbers the names of blocks for a whole slide show, so that each keeps its tint. */
StagedFigure staged_figure(const Staging *staging, size_t figure, Interner *blocks);

#endif
