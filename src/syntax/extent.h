/* Where things end, found without parsing them: classes, regex literals and whole commands.
 *
 * A script is cut into commands before any is parsed, and the prompt must know whether a line is
 * complete. A `;` or a bracket inside a string, class, regex or comment counts for neither, so this
 * file knows how those begin and end, and nothing else of the language. */
#ifndef SPANLAB_SYNTAX_EXTENT_H
#define SPANLAB_SYNTAX_EXTENT_H

#include <stdbool.h>
#include <stddef.h>

#define UNENDED ((size_t)-1)

/* The offset after the `]` of the class that opens at `at`, or UNENDED. */
size_t class_end(const char *text, size_t length, size_t at);
/* The offset of the `/` that ends the literal which opens at `opening`, or UNENDED. Only a literal
 * under flag x may run over several lines. */
size_t regex_end(const char *text, size_t length, size_t opening);

/* Progress through one command. Start it zeroed but for `end`, at the command's first byte. */
typedef struct {
    size_t end;      /* of the command, or of what has been scanned while it is not complete */
    size_t redirect; /* the offset after a `>` outside all brackets, or 0 */
    size_t depth;    /* the brackets that are open */
    bool complete;
} Extent;

/* Goes on to the newline or `;` that ends the command. If a bracket is still open at `length`,
 * the command is not complete; call again when more whole lines have arrived. */
void extent_scan(Extent *extent, const char *text, size_t length);

#endif
