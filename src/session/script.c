/* A script is cut into commands before any of them is parsed, because how a command parses depends
 * on the definitions that the commands before it have made. Each command gets a copy of its own
 * lines, so that a definition can keep its source and the script can drop what has run. */
#include "session/script.h"

#include "base/file.h"
#include "base/portable.h"
#include "session/redirect.h"
#include "session/saved_format.h"
#include "session/skipped.h"
#include "session/transaction.h"
#include "text/bytes.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DEEPEST_SOURCE = 64, CHUNK_BYTES = 256 * 1024 };

Script script_new(const char *name) {
    return (Script){.running = {.name = name}, .region = region_for_document(), .line = 1};
}

bool script_is_waiting(const Script *script) {
    return script->begin < script->text.count;
}

void script_discard(Script *script) {
    script->text.count = 0;
    script->begin = 0;
    script->line_begin = 0;
    script->extent = (Extent){0};
}

/* The next command of a script. */
typedef struct {
    Session *session;
    const Script *script;
    Range whole; /* set once its text has been copied */
} NextCommand;

/* The whole lines that the command stands on. */
static const Source *command_source(const Script *script) {
    const char *text = script->text.at;
    const size_t end = script->extent.end;
    const char *newline = memchr(text + end, '\n', script->text.count - end);
    const size_t line_end = newline == NULL ? script->text.count : (size_t)(newline - text);
    return source_new(script->running.name, text + script->line_begin,
                      line_end - script->line_begin, script->line);
}

/* What follows the command that is running. */
static Skipped rest_of(const Script *script) {
    const size_t next = MIN(script->extent.end + 1, script->text.count);
    return (Skipped){script->text.at + next, script->text.count - next, script->running.path};
}

static void run_command(void *data) {
    NextCommand *next = data;
    const Script *script = next->script;
    const Source *source = command_source(script);
    /* From here on, offsets count from the start of that source. */
    const size_t begin = script->begin - script->line_begin;
    const size_t end = script->extent.end - script->line_begin;
    const bool redirects = script->extent.redirect != 0;
    const size_t arrow = redirects ? script->extent.redirect - 1 - script->line_begin : end;

    Call call = {.session = next->session, .lexer = {.source = source, .at = begin, .end = arrow}};
    size_t visible_end = end;
    while (visible_end > begin && isspace((unsigned char)source->text[visible_end - 1]))
        visible_end--;
    call.whole = (Range){source, lex_skip(&call.lexer), visible_end};
    next->whole = call.whole;
    if (redirects && lex_at_end(&call.lexer))
        fail("expected a command before `>`");
    const Command *command = command_parse(&call);
    next->session->script = &script->running;
    if (redirects)
        perform_into_file(command, &call, (Lexer){.source = source, .at = arrow + 1, .end = end});
    else
        command_perform(command, &call);
    if (!call.session->quitting)
        return;
    call.session->quit_was_inner = command->effect != EFFECT_QUITS;
    if (script->running.name != NULL)
        check_skipped(call.session, rest_of(script), call.whole);
}

/* Moves past the command, and past the newline or `;` that ends it. */
static void pass_command(Script *script) {
    const size_t next = MIN(script->extent.end + 1, script->text.count);
    const char *passed = script->text.at + script->begin;
    const size_t length = next - script->begin;
    const char *last_newline = portable_memrchr(passed, '\n', length);
    if (last_newline != NULL) {
        script->line += bytes_count_newlines((const uint8_t *)passed, length);
        script->line_begin = (size_t)(last_newline - script->text.at) + 1;
    }
    script->begin = next;
    script->extent = (Extent){.end = next};
}

static bool run_next_command(Session *session, Script *script) {
    const Source source = {.text = script->text.at};
    Lexer lexer = {.source = &source, .at = script->begin, .end = script->extent.end};
    NextCommand next = {session, script, NOWHERE};
    const bool blank = lex_at_end(&lexer);
    const bool succeeded = blank || session_transact(session, run_command, &next, &next.whole);
    pass_command(script);
    return succeeded;
}

static void drop_finished_lines(Script *script) {
    const size_t done = script->line_begin;
    if (done == 0)
        return;
    script->text.count -= done;
    memmove(script->text.at, script->text.at + done, script->text.count);
    script->begin -= done;
    script->extent.end -= done;
    if (script->extent.redirect != 0)
        script->extent.redirect -= done;
    script->line_begin = 0;
}

/* The end of the last whole line, given that only the last `fresh` bytes can end a new one. */
static size_t end_of_whole_lines(const Script *script, size_t fresh) {
    const char *last = portable_memrchr(script->text.at + script->text.count - fresh, '\n', fresh);
    return last == NULL ? 0 : (size_t)(last - script->text.at) + 1;
}

bool script_feed(Session *session, Script *script, const char *text, size_t length, bool at_end) {
    Region *outer = region_enter(script->region);
    put_bytes(&script->text, text, length);
    region_enter(outer);
    script->running.outer = session->script;
    const size_t limit = at_end ? script->text.count : end_of_whole_lines(script, length);
    bool succeeded = true;
    while (script->begin < limit && !session->quitting) {
        script->extent.complete = false;
        extent_scan(&script->extent, script->text.at, limit);
        if (!script->extent.complete) {
            if (!at_end)
                break;
            script->extent.end = limit; /* the parser will name the bracket that is left open */
        }
        succeeded &= run_next_command(session, script);
        const bool at_prompt = script->running.name == NULL;
        if (!succeeded && (!at_prompt || session->interrupted || session->pipe_closed)) {
            script_discard(script);
            break;
        }
    }
    drop_finished_lines(script);
    return succeeded;
}

bool session_run_text(Session *session, const char *name, const char *text) {
    Script script = script_new(name);
    const bool succeeded = script_feed(session, &script, text, strlen(text), true);
    region_release(script.region);
    return succeeded;
}

static void refuse_recursion(const Session *session, const RunningScript *script) {
    size_t depth = 0;
    for (const RunningScript *outer = session->script; outer != NULL; outer = outer->outer) {
        if (outer->path != NULL && outer->device == script->device && outer->inode == script->inode)
            fail("%s is running already; a script cannot source itself", script->name);
        depth++;
    }
    if (depth > DEEPEST_SOURCE)
        fail("scripts source each other more than %d deep", DEEPEST_SOURCE);
}

typedef struct {
    Session *session;
    Script script;
    int fd;
    bool succeeded;
} ScriptFile;

static void read_and_run(void *data) {
    ScriptFile *file = data;
    Session *session = file->session;
    Script *script = &file->script;
    const Decoding decoding = {.encoding = settings_decoding(&session->settings).encoding,
                               .utf8_first = true};
    Reader *reader = reader_of_descriptor(file->fd, script->running.name, decoding);
    Region *outer = region_enter(script->region);
    char *chunk = reallocate(NULL, 0, CHUNK_BYTES);
    region_enter(outer);
    bool ended = false;
    for (bool first = true; !ended && file->succeeded && !session->quitting; first = false) {
        bool ascii;
        const size_t count = reader_read(reader, (uint8_t *)chunk, CHUNK_BYTES, &ascii);
        ended = count == 0;
        if (first)
            script->running.is_saved_session =
                check_saved_format(script->running.name, chunk, count);
        file->succeeded = script_feed(session, script, chunk, count, ended);
    }
}

bool session_run_file(Session *session, const char *path) {
    ScriptFile file = {.session = session,
                       .script = script_new(path == NULL ? "<stdin>" : utf8_repair(path)),
                       .fd = path == NULL ? STDIN_FILENO : file_open(path),
                       .succeeded = true};
    struct stat status = {0};
    fstat(file.fd, &status);
    RunningScript *running = &file.script.running;
    running->path = path;
    running->device = status.st_dev;
    running->inode = status.st_ino;
    refuse_recursion(session, running);
    /* The limits are for each of its commands, not for the wait until the next one arrives. */
    Fault fault;
    const Allowance before = settings_allowance(&session->settings);
    const bool was_read = protect_aside(read_and_run, &file, &fault);
    /* A saved session lifts the limits in its first line, and sets its own in its last ones. */
    if (running->is_saved_session && (!was_read || !file.succeeded)) {
        session->settings.memory = before.bytes;
        session->settings.timeout = before.seconds;
    }
    if (!was_read)
        fail_again(&fault);
    return file.succeeded;
}
