#include "session/call.h"

#include "base/file.h"
#include "session/running_script.h"

#include <unistd.h>

void call_end(Call *call) {
    if (!lex_at_end(&call->lexer))
        lex_fail_expected(&call->lexer, "the end of the command");
}

const Text *call_document(const Call *call) {
    const Document *document = &call->session->document;
    if (document->text == NULL)
        fail("there is no document yet\nset one with doc \"text\" or load \"path\"");
    region_depend_on(document->region);
    return document->text;
}

const char *input_path(const char *script, const char *path) {
    path = path_expand(path);
    if (path[0] == '/' || script == NULL || access(path, F_OK) == 0)
        return path;
    const char *beside = textf("%s/%s", path_directory(script), path);
    return access(beside, F_OK) == 0 ? beside : path;
}

const char *call_input_path(const Call *call, const char *path) {
    const RunningScript *script = call->session->script;
    return input_path(script != NULL ? script->path : NULL, path);
}

void call_afterwards(Call *call, void (*action)(Call *call, void *data), void *data) {
    PUSH(call->sequels, {action, data});
}

static void give_hint(Call *call, void *text) {
    session_tell(call->session, MESSAGE_HINT, NOWHERE, text);
}

void call_hint(Call *call, const char *text) {
    call_afterwards(call, give_hint, textf("%s", text));
}

void call_conclude(Call *call, Result result) {
    session_present(call->session, result);
    for (size_t i = 0; i < call->sequels.count; i++)
        call->sequels.at[i].action(call, call->sequels.at[i].data);
    call->sequels.count = 0;
}
