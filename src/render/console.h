/* The presenter of the program: results go to one descriptor, and messages to another. */
#ifndef SPANLAB_RENDER_CONSOLE_H
#define SPANLAB_RENDER_CONSOLE_H

#include "render/present.h"

typedef struct {
    Output results, messages;
    ProgressLine progress_line;
} Console;

/* It lives in the current region. */
Console *console_new(int results_fd, int messages_fd);
Presenter console_presenter(Console *console);
/* Brings both outputs into line with the settings and with the terminal's size. */
void console_refresh(Console *console, Presentation presentation);
/* Whether messages go to a terminal on which a line can be rubbed out again. */
bool console_can_show_progress(const Console *console);
/* Says there how long the command has run and how far it is. */
void console_show_progress(Console *console, double seconds, uint64_t amount, const char *unit);

#endif
