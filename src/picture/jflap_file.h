/* Automata as JFLAP's files. import/jflap.c shows the two schemas, and reads them back. */
#ifndef SPANLAB_PICTURE_JFLAP_FILE_H
#define SPANLAB_PICTURE_JFLAP_FILE_H

#include "automaton/automaton.h"

/* "jff" or "jflap". Accepts NULL. */
bool is_jflap_extension(const char *extension);
/* The file for that extension, with a transition for each letter. It fails for what JFLAP has no
 * way to say: variables, a class of very many letters, or a letter that XML lacks. */
Buffer jflap_file(const Automaton *automaton, const char *extension);

#endif
