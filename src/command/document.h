/* The session's document. */
#ifndef SPANLAB_COMMAND_DOCUMENT_H
#define SPANLAB_COMMAND_DOCUMENT_H

#include "command/session.h"

/* From a file, or from standard input for "-". */
void load_document(Session *session, const char *path);

#endif
