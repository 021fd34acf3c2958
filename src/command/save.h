/* Saved sessions. One is a script whose first line gives its format. */
#ifndef SPANLAB_COMMAND_SAVE_H
#define SPANLAB_COMMAND_SAVE_H

#include <stddef.h>

/* Fails if the start of a script says that a later version saved it. */
void check_saved_format(const char *name, const char *text, size_t length);

#endif
