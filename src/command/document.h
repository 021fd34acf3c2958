/* The commands that set and show the session's document. */
#ifndef SPANLAB_COMMAND_DOCUMENT_H
#define SPANLAB_COMMAND_DOCUMENT_H

#include "session/command.h"

Handler run_doc, run_load;

/* From a file, or from standard input for "-". */
void load_document(Session *session, const char *path);

#endif
