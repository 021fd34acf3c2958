/* Diagrams in the terminal and on the desktop. */
#ifndef SPANLAB_RENDER_PICTURE_H
#define SPANLAB_RENDER_PICTURE_H

#include "picture/file.h"
#include "render/output.h"

typedef enum {
    PICTURES_AUTO,
    PICTURES_TEXT,
    PICTURES_KITTY,
    PICTURES_ITERM,
    PICTURES_TABLE
} PictureChoice;

/* The best that the output can show: an inline image, text art, or a table with a note. */
void emit_picture(Output *out, const Diagram *diagram, PictureChoice choice);
/* Writes an SVG file in the user's cache and opens the desktop's viewer on it. */
void view_picture(const Diagram *diagram);

#endif
