/* A saved session is a script whose first line gives its format. */
#ifndef SPANLAB_SESSION_SAVED_FORMAT_H
#define SPANLAB_SESSION_SAVED_FORMAT_H

#include <stddef.h>

/* The first line of what `save` writes, without its newline. */
const char *saved_heading(void);
/* Fails if the start of a script says that a later version saved it. */
void check_saved_format(const char *name, const char *text, size_t length);

#endif
