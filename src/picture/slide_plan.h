/* Where the source, the result and the table go on the slides of some steps. */
#ifndef SPANLAB_PICTURE_SLIDE_PLAN_H
#define SPANLAB_PICTURE_SLIDE_PLAN_H

#include "picture/scene.h"
#include "picture/slide_parts.h"

typedef enum { SOURCE_SIDE, RESULT_SIDE, SIDES } SlideSide;

typedef struct {
    const Staging *staging; /* NULL if the side has no picture */
    Box box;                /* with room for a heading, if there are headings */
} Pane;

typedef struct {
    Pane panes[SIDES];
    double scale; /* of both pictures; at 1, their type has SLIDE_TYPE points */
    bool has_table;
    Box table;
    /* To save room, the panes have no headings and the working flows. */
    bool crowded;
    Narration narration;
    double merit;
} SlidePlan;

/* The best for the steps of `narration`, which goes at the top of `body`. A scene may be NULL. */
SlidePlan plan_slides(const Scene *const *scenes, Narration narration, TableSize table, Box body,
                      bool for_tex);
/* The height of a pane's heading. */
double heading_height(const SlidePlan *plan, const SlideType *type);

#endif
