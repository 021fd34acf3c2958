/* What the name of a file asks of a command that is redirected into it. */
#ifndef SPANLAB_SESSION_EXTENSIONS_H
#define SPANLAB_SESSION_EXTENSIONS_H

#include "session/command.h"

/* Extensions are in lower case, without the dot. */

/* The kind of file that the command's result must be made into. It is FILE_PLAIN where the result
 * is such a file already, and for a name that asks for nothing. Fails, pointing at `where`, if the
 * name asks for a format that the command cannot write. */
FileKind file_kind_for(const char *command, Writes writes, const char *extension, Range where);
/* The format of rows and answers; `setting` unless the name asks for another. */
Format format_for(const char *extension, Format setting);

#endif
