#include "session/redirect.h"

#include "base/file.h"
#include "session/extensions.h"

#include <ctype.h>

/* What the command writes, looking past `time`. */
static Writes writes_of(const Command *command, const Call *call) {
    Call ahead = *call;
    while (command->writes == WRITES_AS_INNER)
        command = command_parse(&ahead);
    return command->writes;
}

static const char *lower_case_extension(const char *path) {
    char *extension = textf("%s", path_extension(path));
    for (char *letter = extension; *letter != '\0'; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    return extension;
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
    call->extension = lower_case_extension(path);
    const FileKind kind = file_kind_for(command->name, writes_of(command, call), call->extension,
                                        lexer_since(&target, begin));
    if (!lex_at_end(&target))
        lex_fail_expected(&target, "the end of the command");
    /* The draft has a region of its own, so that a listing which outlives the command does not
     * keep the file open. */
    Region *own = region_child();
    Region *outer = region_enter(own);
    Draft *draft = draft_open(path);
    Output *file = NEW(Output);
    *file = output_new(draft_descriptor(draft), path,
                       format_for(call->extension, session->settings.format), COLOR_NEVER);
    file->extension = call->extension;
    file->file_kind = kind;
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
