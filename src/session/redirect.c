#include "session/redirect.h"

#include "base/file.h"

#include <ctype.h>

/* What the command writes, looking past `time`. */
static Writes writes_of(const Command *command, const Call *call) {
    Call ahead = *call;
    while (command->writes == WRITES_AS_INNER)
        command = command_parse(&ahead);
    return command->writes;
}

static const char *checked_extension(const Command *command, const Call *call, const char *path,
                                     Range where) {
    char *extension = textf("%s", path_extension(path));
    for (char *letter = extension; *letter != '\0'; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    const Writes writes = writes_of(command, call);
    const bool drawn = is_picture_extension(extension);
    const bool binary = text_equal(extension, "svg") || text_equal(extension, "png") ||
                        text_equal(extension, "pdf");
    if (writes == WRITES_NOTHING)
        fail_at(where, "`%s` prints nothing that could go to a file", command->name);
    if (writes == WRITES_PICTURE && !drawn && !text_equal(extension, "txt") && *extension != '\0')
        fail_at(where, "cannot draw into a .%s file\nuse .svg, .png, .pdf, .tex, .dot or .txt",
                extension);
    if (text_equal(extension, "tsv") || text_starts_with(extension, "xls"))
        fail_at(where, "cannot write a .%s file\nspreadsheets open .csv", extension);
    if (writes != WRITES_PICTURE && binary)
        fail_at(where, "`%s` writes text, not a picture\ndraw … > \"file.%s\" makes one",
                command->name, extension);
    return extension;
}

static Format format_of(const char *extension, Format otherwise) {
    if (text_equal(extension, "jsonl") || text_equal(extension, "ndjson"))
        return FORMAT_JSONL;
    /* Scripts rely on JSON Lines here, so only the setting asks for an array. */
    if (text_equal(extension, "json"))
        return otherwise == FORMAT_JSON ? FORMAT_JSON : FORMAT_JSONL;
    if (text_equal(extension, "csv"))
        return FORMAT_CSV;
    return text_equal(extension, "txt") ? FORMAT_TABLE : otherwise;
}

typedef struct {
    const Command *command;
    Call *call;
    Draft *draft;
} Redirection;

static void perform_and_commit(void *data) {
    const Redirection *redirection = data;
    command_perform(redirection->command, redirection->call);
    draft_commit(redirection->draft);
}

void perform_into_file(const Command *command, Call *call, Lexer target) {
    Session *session = call->session;
    const size_t begin = lex_skip(&target);
    const char *path = path_expand(lex_plain_string(&target, "a path"));
    call->extension = checked_extension(command, call, path, lexer_since(&target, begin));
    if (!lex_at_end(&target))
        lex_fail_expected(&target, "the end of the command");
    /* The draft has a region of its own, so that a listing which outlives the command does not
     * keep the file open. */
    Region *own = region_child();
    Region *outer = region_enter(own);
    Draft *draft = draft_open(path);
    Output *file = NEW(Output);
    *file = output_new(draft_descriptor(draft), path,
                       format_of(call->extension, session->settings.format), COLOR_NEVER);
    file->extension = call->extension;
    file->progress_line = session->presenter.progress_line;
    region_enter(outer);
    Output *before = session->redirected;
    session->redirected = file;
    Fault fault;
    const bool succeeded =
        protect(perform_and_commit, &(Redirection){command, call, draft}, &fault);
    session->redirected = before;
    region_release(own);
    if (!succeeded)
        fail_again(&fault);
}
