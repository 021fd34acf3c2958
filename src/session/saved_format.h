/* A saved session is a script whose first line gives its format. */
#ifndef SPANLAB_SESSION_SAVED_FORMAT_H
#define SPANLAB_SESSION_SAVED_FORMAT_H

#include <stdbool.h>
#include <stddef.h>

/* The first line of what `save` writes, without its newline. */
const char *saved_heading(void);
/* Whether the start of a script says that it is a saved session. Fails if a later version saved it.
 */
bool check_saved_format(const char *name, const char *text, size_t length);

#endif
