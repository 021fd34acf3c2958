#include "command/housekeeping.h"

#include "base/file.h"
#include "session/script.h"
#include "syntax/grok_library.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

Result run_echo(Call *call) {
    Buffer text = {0};
    if (!lex_at_end(&call->lexer))
        text = lex_string(&call->lexer, "a text");
    call_end(call);
    put_char(&text, '\n');
    return (Result){.kind = RESULT_ECHO, .text = text};
}

/* All the settings, unless `only` names one. */
static Result settings_result(const Settings *settings, const Setting *only) {
    Table table = {.columns = 3};
    TABLE_ADD(table, "setting", "value", "meaning");
    for (size_t i = 0; i < settings_count; i++) {
        const Setting *setting = &settings_table[i];
        if (only == NULL || only == setting)
            TABLE_ADD(table, setting->name, setting_value(setting, settings), setting->summary);
    }
    return result_table(table);
}

static const Setting *parse_setting_name(Lexer *lexer) {
    const size_t begin = lex_skip(lexer);
    const char *name = lex_expect_name(lexer, "the name of a setting");
    const Setting *setting = setting_find(name);
    if (setting != NULL)
        return setting;
    Names names = {0};
    for (size_t i = 0; i < settings_count; i++)
        PUSH(names, settings_table[i].name);
    const char *guess = did_you_mean(name, &names);
    fail_at(lexer_since(lexer, begin), "unknown setting `%s`%s", name,
            *guess != '\0' ? guess : "\n`set` lists them");
}

/* A string, or anything up to the next white space or comment. */
static const char *parse_setting_value(Lexer *lexer) {
    if (lex_sees_string(lexer))
        return lex_plain_string(lexer, "a value");
    const size_t begin = lexer->at;
    while (lexer->at < lexer->end && strchr(" \t\r\n#", lexer->source->text[lexer->at]) == NULL)
        lexer->at++;
    return range_text(lexer_since(lexer, begin));
}

/* The document has been decoded already, which a change of these settings does not undo. */
static void note_effect_on_document(const Session *session, const Settings *changed) {
    const Settings *old = &session->settings;
    if (changed->offsets == OFFSETS_BYTES && old->offsets != OFFSETS_BYTES &&
        session->document.converted)
        note_shifted_offsets(session->document.name);
    const bool decodes_otherwise =
        changed->raw != old->raw || !text_equal(changed->encoding, old->encoding);
    if (decodes_otherwise && session->interactive && session->document.name != NULL)
        task_note("this applies to files read from now on; load the document again to apply it");
}

/* Each path of a list, found as any file to be read is. A saved session holds the definitions that
 * it needs, so it opens even if its paths have gone. */
static const char *paths_found(const Call *call, const char *list, Range where) {
    const RunningScript *script = call->session->script;
    Names paths = grok_paths(list);
    EACH (path, paths) {
        *path = call_input_path(call, *path);
        files_require_permission(*path);
        if (access(*path, R_OK) == 0)
            continue;
        const char *problem = textf("cannot read %s: %s", *path, strerror(errno));
        if (script == NULL || !script->is_saved_session)
            fail_at(where, "%s", problem);
        task_note("%s; the saved definitions do not need it", problem);
    }
    return text_join(paths.at, paths.count, ":");
}

Result run_set(Call *call) {
    Session *session = call->session;
    Lexer *lexer = &call->lexer;
    if (lex_at_end(lexer))
        return settings_result(&session->settings, NULL);
    const Setting *setting = parse_setting_name(lexer);
    if (!lex_accept(lexer, "=") && lex_at_end(lexer))
        return settings_result(&session->settings, setting);
    const size_t begin = lex_skip(lexer);
    const char *value = setting->read != NULL ? setting->read(lexer) : parse_setting_value(lexer);
    if (setting->takes_paths)
        value = paths_found(call, value, lexer_since(lexer, begin));
    Settings changed = session->settings;
    setting_assign(setting, &changed, value, lexer_since(lexer, begin));
    call_end(call);
    note_effect_on_document(session, &changed);
    session->settings = changed;
    return NO_RESULT;
}

Result run_source(Call *call) {
    const char *path = call_input_path(call, lex_plain_string(&call->lexer, "a path"));
    call_end(call);
    if (!session_run_file(call->session, path))
        fail_as(FAULT_REPORTED, "the script failed");
    return NO_RESULT;
}

Result run_quit(Call *call) {
    call_end(call);
    call->session->quitting = true;
    return NO_RESULT;
}
