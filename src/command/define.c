/* The commands that change or show the session's own state. */
#include "command/define.h"

#include "analysis/classes.h"
#include "base/file.h"
#include "command/commands.h"
#include "command/evaluate.h"
#include "command/listing.h"
#include "render/cells.h"
#include "render/excerpt.h"
#include "text/spelling.h"

#include <fcntl.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

enum { CHEAP_BYTES = 16 << 20, CHEAP_PARTS = 20000 };

typedef struct {
    const Spanner *spanner;
    Warnings warnings;
} Inspection;

static void inspect(void *context) {
    Inspection *inspection = context;
    find_mistakes(inspection->spanner, &inspection->warnings);
}

bool warn_of_mistakes(Session *session, const Spanner *spanner, Range where) {
    if (spanner->kind == KIND_FORMULA && spanner->formula->size > CHEAP_PARTS)
        return false;
    const Scratch scratch = scratch_begin();
    Inspection inspection = {.spanner = spanner};
    within_budget(CHEAP_BYTES, inspect, &inspection);
    for (size_t i = 0; i < inspection.warnings.count; i++) {
        const Warning *warning = &inspection.warnings.at[i];
        session_tell(session, "warning", warning->where.source != NULL ? warning->where : where,
                     warning->text);
    }
    scratch_end(scratch);
    return inspection.warnings.count > 0;
}

void run_let(Call *call) {
    Lexer *lexer = &call->lexer;
    Definition *definition = NEW(Definition);
    definition->name = lex_expect_name(lexer, "a name, as in `let word = [a-z]+`");
    lex_expect(lexer, "=");
    const size_t begin = lex_skip(lexer);
    const Node *node = call_expression(call);
    const Range range = lexer_since(lexer, begin);
    call_end(call);
    definition->spanner = evaluate(call, node);
    definition->text = call->read_file ? NULL : range_text(range);
    definition->uses = call->uses;
    definition->region = region_current();
    warn_of_mistakes(call->session, definition->spanner, range);
    definition_publish(call->session, definition);
}

void run_unlet(Call *call) {
    const size_t begin = lex_skip(&call->lexer);
    const char *name = lex_expect_name(&call->lexer, "the name of a definition");
    if (definition_find(call->session, name) == NULL) {
        const Names names = definition_names(call->session);
        fail_at(lexer_since(&call->lexer, begin), "`%s` is not defined%s", name,
                did_you_mean(name, &names));
    }
    call_end(call);
    definition_remove(call->session, name);
}

static const char *on_one_line(const char *text) {
    Buffer line = {0};
    while (*text != '\0') {
        const size_t length = strcspn(text, "\n");
        put_printable(&line, text, length);
        text += length + strspn(text + length, "\n ");
        put(&line, *text != '\0' ? " " : "");
    }
    return buffer_text(&line);
}

void run_defs(Call *call) {
    call_end(call);
    const Definitions all = session_definitions(call->session);
    Table table = {.columns = 4};
    TABLE_ADD(table, "name", "kind", "variables", "definition");
    for (size_t i = 0; i < all.count; i++) {
        const Spanner *spanner = all.at[i]->spanner;
        const Names variables = variables_names(spanner->variables);
        const char *names = text_join(variables.at, variables.count, " ");
        const char *text =
            on_one_line(all.at[i]->text != NULL ? all.at[i]->text : spanner_text(spanner));
        const bool brief = call->out->terminal && call->out->format == FORMAT_TABLE;
        TABLE_ADD(table, all.at[i]->name, spanner_kind_name(spanner),
                  brief ? abbreviated(names, 16) : names,
                  brief ? abbreviated(text, MAX(call->out->width, 70) - 42) : text);
    }
    if (all.count == 0)
        task_note("nothing is defined yet; try let word = [a-z]+");
    else
        emit_table(call->out, &table);
}

void run_print(Call *call) {
    emit(call->out, spanner_text(call_spanner(call)));
    emit(call->out, "\n");
}

/* The document's memory does not count against the budget, and outlives the command. */
static void publish_document(Session *session, Document document) {
    region_release(session->document.region);
    session->document = document;
    region_retain(document.region);
    listing_forget(session);
}

static void show_document(Call *call) {
    const Text *text = call_document(call);
    const uint64_t letters = text_letters_before(text, text->end);
    if (call->out->format == FORMAT_JSONL) {
        Buffer json = {0};
        put_json(&json, text->bytes, (size_t)text->end);
        EMITF(call->out, "{\"letters\":%" PRIu64 ",\"text\":%s}\n", letters, buffer_text(&json));
        return;
    }
    const Pos shown =
        emit_ruler(call->out, text, call_offsets(call), call->out->terminal ? 10 : 1000);
    const char *name = call->session->document.name;
    emit_printable(call->out,
                   textf("%s%s%s%s\n", counted(letters, "letter"), name != NULL ? " from " : "",
                         name != NULL ? name : "",
                         shown < text->end ? textf(", of which the first %" PRIu64 " are shown",
                                                   text_letters_before(text, shown))
                                           : ""));
}

void run_doc(Call *call) {
    Lexer *lexer = &call->lexer;
    if (lex_at_end(lexer)) {
        show_document(call);
        return;
    }
    const size_t opening = lexer->at;
    const bool bracketed = raw_accept(lexer, "(");
    if (!lex_sees_string(lexer))
        lex_fail_expected(lexer, "the text in quotes (load \"path\" reads a file)");
    Document document = {.region = region_for_document()};
    Region *outer = region_enter(document.region);
    Buffer bytes = {0};
    while (lex_sees_string(lexer))
        lex_append_string(lexer, &bytes);
    document.text = text_new(bytes.at, bytes.count);
    region_enter(outer);
    if (bracketed) {
        lex_enter(lexer, opening);
        lex_leave(lexer, ")", opening);
    }
    call_end(call);
    publish_document(call->session, document);
}

void load_document(Session *session, const char *path) {
    const Decoding decoding = settings_decoding(&session->settings);
    Reader *reader = text_equal(path, "-") ? reader_of_descriptor(0, "standard input", decoding)
                                           : reader_open(path, decoding);
    Document document = {.region = region_for_document()};
    Region *outer = region_enter(document.region);
    document.text = reader_read_all(reader);
    document.name = utf8_repair(path);
    document.converted = reader_converted(reader);
    region_enter(outer);
    publish_document(session, document);
}

void run_load(Call *call) {
    const char *path = call_input_path(call, lex_plain_string(&call->lexer, "a path"));
    call_end(call);
    load_document(call->session, text_equal(path, "-") ? "./-" : path);
}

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

static const char *share(const char *name, uint64_t part, uint64_t whole) {
    return textf("%.1f%% %s", 100 * (double)part / (double)MAX(whole, 1), name);
}

/* Linux's rusage starts from the peak of whatever program ran spanlab, so ask /proc first. */
static double peak_kilobytes(void) {
    char status[4096] = "";
    int *fd = descriptor_slot();
    *fd = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
    const char *line =
        *fd >= 0 && read(*fd, status, sizeof status - 1) > 0 ? strstr(status, "VmHWM:") : NULL;
    struct rusage usage;
    getrusage(RUSAGE_SELF, &usage);
    return line != NULL ? strtod(line + strlen("VmHWM:"), NULL) : (double)usage.ru_maxrss;
}

void tell_time(Session *session, double seconds) {
    const EngineReport *report = &session->report;
    const ScanStatistics *scan = &report->scan;
    const uint64_t bytes = scan->skipped + scan->glided + scan->followed + scan->stepped;
    Buffer text = {0};
    putf(&text, "%.3f s; the process has peaked at %.1f MB", seconds, peak_kilobytes() / 1024);
    if (report->strategy != NULL)
        putf(&text, "\nstrategy: %s%s, on %s\n%.3f s to compile %s, %.3f s to read, scan and write",
             report->strategy,
             report->prefilter_bytes > 0
                 ? textf(" behind a vector search for %s", counted(report->prefilter_bytes, "byte"))
                 : "",
             counted(MAX(report->threads, 1), "thread"),
             MAX(seconds - (seconds_now() - report->planned_at), 0),
             counted(report->states, "state"), MIN(seconds_now() - report->planned_at, seconds));
    if (bytes > 0)
        putf(&text, "\n%s: %s, %s, %s, %s\n%s, %s of the cache, %s scanned twice",
             counted(bytes, "byte"), share("skipped", scan->skipped, bytes),
             share("by table without captures", scan->glided, bytes),
             share("by table with captures", scan->followed, bytes),
             share("run by run", scan->stepped, bytes),
             counted(scan->configurations, "configuration"), counted(scan->flushes, "reset"),
             counted(report->wrong_guesses, "block"));
    session_tell(session, "time", NOWHERE, buffer_text(&text));
}

void run_time(Call *call) {
    while (lex_keyword(&call->lexer, "time")) {
    }
    const Command *command = command_parse(call);
    const double start = seconds_now();
    call->session->report = (EngineReport){0};
    command_perform(command, call);
    output_flush(call->out);
    tell_time(call->session, seconds_now() - start);
}
