/* A file that a student has handed in, cut into its definitions. It is untrusted text: nothing in
 * it is run here, and only its `let` and `unlet` commands are ever run at all. */
#ifndef SPANLAB_TUTOR_SUBMISSION_H
#define SPANLAB_TUTOR_SUBMISSION_H

#include "syntax/lexer.h"
#include "text/text.h"

/* A command of the file. */
typedef struct {
    enum {
        ENTRY_LET,
        ENTRY_UNLET,
        ENTRY_OTHER, /* a command that grading has no use for, or no command at all */
    } kind;
    const char *name; /* that it defines or removes; of another entry, its first word or "" */
    Lexer lexer;      /* after its first word, if it is a `let` or an `unlet` */
    size_t line;
} Entry;

typedef struct {
    const char *path;
    const Text *text;
    bool is_too_large; /* and so was not read */
    const char *sort;  /* if it is no text: what it seems to be, such as "a PDF file" */
    bool is_xml;       /* as JFLAP saves; then it has no entries, and… */
    Buffer bytes;      /* …its parser decodes it */
    VEC(Entry) entries;
} Submission;

enum { LARGEST_SUBMISSION = 16 << 20 /* bytes */ };

/* In any encoding, and with any line ends. Fails only if the file cannot be read, or at a limit. */
const Submission *submission_read(const char *path, const char *encoding);

#endif
