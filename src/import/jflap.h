/* Finite automata from JFLAP's files. picture/jflap_file.h writes them. */
#ifndef SPANLAB_IMPORT_JFLAP_H
#define SPANLAB_IMPORT_JFLAP_H

#include "convert/spanner.h"

/* Reads either schema, and accepts the words that JFLAP accepts. States keep their names; places,
 * notes and the labels under states are dropped. Any other type of machine fails, by its name.
 * `path` is for messages. */
Spanner *import_jflap(const Buffer *xml, const char *path);

#endif
