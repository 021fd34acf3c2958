/* Reading lines from the terminal with Readline. There is one editor, since Readline's state is
 * global. */
#ifndef SPANLAB_REPL_EDITOR_H
#define SPANLAB_REPL_EDITOR_H

#include <stdio.h>

typedef struct {
    enum {
        TYPED_LINE,      /* Enter */
        TYPED_INTERRUPT, /* Ctrl-C */
        TYPED_END,       /* Ctrl-D, or the terminal has gone */
    } kind;
    const char *line; /* valid UTF-8 in the current region; a paste may hold newlines */
} Typed;

/* The editor shows prompts and lines on `screen`. */
void editor_begin(FILE *screen);
/* Colours in the prompt go between \001 and \002. */
Typed editor_read(const char *prompt);

#endif
