/* The definitions of grok macros, from the files that `set patterns` names.
 *
 * A file has `NAME regex` on each line; blank lines and those that start with `#` are skipped. A
 * folder stands for its files, in the order of their names. A later definition replaces an earlier
 * one. spanlab ships none, since a debugger must use those that the user's pipeline uses. */
#ifndef SPANLAB_SYNTAX_GROK_LIBRARY_H
#define SPANLAB_SYNTAX_GROK_LIBRARY_H

#include "base/buffer.h"

typedef struct {
    const char *name;
    const Source *regex; /* with the name and line of its file, if it has one */
} GrokDefinition;

typedef struct GrokLibrary GrokLibrary;

/* Where the definitions are. A zeroed one names no file. */
typedef struct {
    const char *paths;    /* with colons between files or folders */
    const char *encoding; /* of a file that is not UTF-8; NULL to detect it */
} GrokFiles;

/* The files are read when a name is first looked up in them. */
GrokLibrary *grok_library_new(GrokFiles files);
/* Adds a definition, `NAME regex`, that wins over those of the files. False if it is malformed. */
bool grok_library_define(GrokLibrary *library, const char *text, size_t length);
/* NULL for an unknown name. Fails if a file cannot be read. */
const GrokDefinition *grok_library_find(GrokLibrary *library, const char *name);
/* The error for a name that was not found, with what to do about it. */
const char *grok_library_excuse(const GrokLibrary *library, const char *name);
/* Text that grok_library_define() reads back. */
const char *grok_definition_text(const GrokDefinition *definition);

/* The single paths in such a list. */
Names grok_paths(const char *paths);

#endif
