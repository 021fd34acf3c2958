/* Program text, and ranges of it for errors and explanations to point at. */
#ifndef SPANLAB_BASE_SOURCE_H
#define SPANLAB_BASE_SOURCE_H

#include <stddef.h>

typedef struct {
    const char *name;  /* of the file, or NULL for text typed at the prompt */
    const char *text;  /* valid UTF-8, with a NUL after the last byte */
    size_t length;     /* in bytes */
    size_t first_line; /* the number, in its file, of the line on which `text` starts */
} Source;

/* Bytes [begin, end) of a source. What the program made up itself has no source. */
typedef struct {
    const Source *source;
    size_t begin, end;
} Range;

#define NOWHERE ((Range){NULL, 0, 0})

#endif
