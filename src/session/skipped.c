#include "session/skipped.h"

#include "base/interner.h"
#include "session/call.h"
#include "syntax/extent.h"
#include "text/reader.h"

#include <sys/stat.h>

typedef struct {
    VEC(Skipped) texts; /* the commands, and then the files that they lead to */
    Interner files;     /* by device and inode, since files may source each other */
} Search;

typedef struct {
    Search *search;
    Lexer lexer;        /* after the word `source` */
    const char *script; /* the path of the script that has the command, or NULL */
} Sourcing;

/* Only a regular file is read, since a pipe might never end. */
static void add_sourced_file(void *data) {
    Sourcing *sourcing = data;
    const char *path = input_path(sourcing->script, lex_plain_string(&sourcing->lexer, "a path"));
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return;
    const uint64_t identity[] = {status.st_dev, status.st_ino};
    if (!intern_new(&sourcing->search->files, identity, sizeof identity))
        return;
    const Text *text = reader_read_all(reader_open(path, (Decoding){0}));
    PUSH(sourcing->search->texts, {(const char *)text->bytes, (size_t)text->end, path});
}

/* A command that could not have run hides no assertion. */
static void follow_source(Sourcing sourcing) {
    Fault fault;
    if (!protect(add_sourced_file, &sourcing, &fault) && fault.kind != FAULT_INPUT)
        fail_again(&fault);
}

static bool has_assertion(Search *search, Skipped skipped) {
    const Source source = {.text = skipped.text, .length = skipped.length};
    for (size_t begin = 0, end; begin < skipped.length; begin = end + 1) {
        Extent extent = {.end = begin};
        extent_scan(&extent, skipped.text, skipped.length);
        end = extent.complete ? extent.end : skipped.length;
        Lexer lexer = {.source = &source, .at = begin, .end = end};
        while (lex_keyword(&lexer, "time")) {
        }
        if (lex_keyword(&lexer, "assert"))
            return true;
        if (lex_keyword(&lexer, "source"))
            follow_source((Sourcing){search, lexer, skipped.path});
    }
    return false;
}

bool check_skipped(Session *session, Skipped skipped, Range where) {
    if (!session->quit_was_inner)
        return false;
    Search search = {0};
    PUSH(search.texts, skipped);
    for (size_t i = 0; i < search.texts.count; i++)
        if (has_assertion(&search, search.texts.at[i])) {
            session->assertion_failed = true;
            session_tell(session, MESSAGE_FAILED_ASSERTION, where,
                         textf("a `quit` inside %s ended the script before its assertions",
                               where.source != NULL ? "this" : "an earlier command"));
            return true;
        }
    return false;
}
