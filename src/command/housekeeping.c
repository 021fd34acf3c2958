/* `echo`, `set` and `quit`. */
#include "command/commands.h"

#include "render/excerpt.h"
#include "text/spelling.h"

#include <string.h>

void run_echo(Call *call) {
    Buffer text = {0};
    if (!lex_at_end(&call->lexer))
        text = lex_string(&call->lexer, "a text");
    call_end(call);
    put_char(&text, '\n');
    Buffer printable = {0};
    for (size_t at = 0, length; call->out->terminal && at < text.count; at += length) {
        length = utf8_length((uint8_t)text.at[at]);
        if (text.at[at] == '\t')
            put_char(&printable, '\t');
        else
            put_printable(&printable, text.at + at, length);
    }
    text = call->out->terminal ? printable : text;
    emit_bytes(call->out, text.at, text.count);
}

static void show_settings(Call *call, const Setting *only) {
    Table table = {.columns = 3};
    TABLE_ADD(table, "setting", "value", "meaning");
    for (const Setting *setting = settings_table; setting < settings_table + settings_count;
         setting++)
        if (only == NULL || only == setting)
            TABLE_ADD(table, setting->name, setting_value(setting, &call->session->settings),
                      setting->summary);
    emit_table(call->out, &table);
}

static const char *setting_argument(Lexer *lexer) {
    if (lex_sees_string(lexer))
        return lex_plain_string(lexer, "a value");
    const size_t begin = lexer->at;
    while (lexer->at < lexer->end && strchr(" \t\r\n#", lexer->source->text[lexer->at]) == NULL)
        lexer->at++;
    return range_text(lexer_since(lexer, begin));
}

void run_set(Call *call) {
    Session *session = call->session;
    Lexer *lexer = &call->lexer;
    if (lex_at_end(lexer)) {
        show_settings(call, NULL);
        return;
    }
    size_t begin = lexer->at;
    const char *name = lex_expect_name(lexer, "the name of a setting");
    const Setting *setting = setting_find(name);
    if (setting == NULL) {
        Names names = {0};
        for (size_t i = 0; i < settings_count; i++)
            PUSH(names, settings_table[i].name);
        const char *guess = did_you_mean(name, &names);
        fail_at(lexer_since(lexer, begin), "unknown setting `%s`%s", name,
                *guess != '\0' ? guess : "\n`set` lists them");
    }
    if (!lex_accept(lexer, "=") && lex_at_end(lexer)) {
        show_settings(call, setting);
        return;
    }
    begin = lex_skip(lexer);
    const char *value = setting_argument(lexer);
    Settings changed = session->settings;
    setting_assign(setting, &changed, value, lexer_since(lexer, begin));
    call_end(call);
    if (changed.offsets == OFFSETS_BYTES && session->settings.offsets != OFFSETS_BYTES &&
        session->document.converted)
        note_shifted_offsets(session->document.name);
    const bool rereads = changed.raw != session->settings.raw ||
                         !text_equal(changed.encoding, session->settings.encoding);
    if (rereads && session->interactive && session->document.name != NULL)
        task_note("this applies to files read from now on; load the document again to apply it");
    session->settings = changed;
}

void run_quit(Call *call) {
    call_end(call);
    call->session->quitting = true;
}
