/* The steps of a construction as a slide show: a slide for each step, with its text, the source and
 * the result, and its table where there is room. Whatever two steps share stays in its place. */
#ifndef SPANLAB_PICTURE_SLIDES_H
#define SPANLAB_PICTURE_SLIDES_H

#include "picture/slide_plan.h"

/* A slide is 160 by 90 mm, as Beamer's at aspectratio=169. These are in points. */
#define SLIDE_WIDTH 453.54
#define SLIDE_HEIGHT 255.12
#define SLIDE_BODY ((Box){6, 16, SLIDE_WIDTH - 6, SLIDE_HEIGHT - 3})

typedef struct {
    StagedFigure figure;
    Placement placement;
} Exhibit;

typedef struct {
    const char *title;
    const char *counter; /* "step 3 of 7" */
    Painting body;       /* its boxes and texts, without the pictures */
    VEC(Exhibit) exhibits;
} Slide;

typedef VEC(Slide) Slides;

typedef struct {
    bool for_tex;
    bool summarise; /* as in DiagramOptions */
} SlideOptions;

/* A note tells if a picture had to be shrunk or left out. This runs the helper. */
Slides slides_of(Steps steps, SlideOptions options);
/* A whole slide that was not made for TeX, at twice its size. */
Painting slide_painting(const Slide *slide);
/* A document of the class beamer, from slides that were made for TeX. (beamer.c) */
Buffer beamer_document(const Slides *slides, const char *title);

#endif
