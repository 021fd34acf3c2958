#include "command/script.h"

#include "base/file.h"
#include "command/evaluate.h"
#include "command/redirect.h"
#include "command/save.h"
#include "text/bytes.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { DEEPEST_SOURCE = 64 };

typedef struct {
    Session *session;
    Fault fault;
} Complaint;

static void complain(void *context) {
    const Complaint *complaint = context;
    session_tell(complaint->session, "error", complaint->fault.where, complaint->fault.message);
}

static void tell_fault(Complaint *complaint, const Range *where) {
    Session *session = complaint->session;
    Fault *fault = &complaint->fault;
    session->interrupted |= task_take_interrupt();
    session->pipe_closed |= fault->kind == FAULT_CLOSED_PIPE;
    if (fault->kind == FAULT_REPORTED || fault->kind == FAULT_CLOSED_PIPE)
        return;
    /* At the prompt, the whole command is in plain sight already. */
    if (fault->where.source == NULL && where != NULL && where->source != NULL &&
        where->source->name != NULL)
        fault->where = *where;
    if (fault->kind == FAULT_INTERRUPT)
        session->standard.text.count = 0; /* its reader may have stalled */
    Fault second;
    if (!protect_aside(complain, complaint, &second) && second.kind != FAULT_CLOSED_PIPE)
        protect_aside(complain, complaint, &second);
}

typedef struct {
    Session *session;
    void (*body)(void *);
    void *context;
    Region *region;
} Transaction;

static void transact(void *context) {
    Transaction *transaction = context;
    transaction->region = region_new(transaction->session->context);
    region_enter(transaction->region);
    transaction->body(transaction->context);
    output_flush(&transaction->session->standard);
}

bool session_transact(Session *session, void (*body)(void *), void *context, const Range *where) {
    Region *outer = region_current();
    Output *out = session->out;
    const Script *script = session->script;
    Transaction transaction = {session, body, context, NULL};
    Complaint complaint = {.session = session};
    session_refresh(session);
    const Allowance allowance = {session->settings.memory, session->settings.timeout};
    const bool succeeded = protect_command(allowance, transact, &transaction, &complaint.fault);
    output_clear_progress();
    session->out = out;
    session->script = script;
    if (!succeeded) {
        region_enter(transaction.region != NULL ? transaction.region : outer);
        tell_fault(&complaint, where);
    }
    region_enter(outer);
    region_release(transaction.region);
    return succeeded;
}

typedef struct {
    Session *session;
    const Script *script;
    size_t line_end;
    Range whole;
} Piece;

static void run_piece(void *context) {
    Piece *piece = context;
    const Script *script = piece->script;
    const size_t base = script->line_begin;
    const Source *source =
        source_new(script->name, script->text.at + base, piece->line_end - base, script->line);
    const size_t redirect = script->extent.redirect;
    Call call = {.session = piece->session,
                 .lexer = {source, script->begin - base,
                           (redirect != 0 ? redirect - 1 : script->extent.end) - base, 0},
                 .out = piece->session->out};
    size_t end = script->extent.end - base;
    while (end > call.lexer.at && isspace((unsigned char)source->text[end - 1]))
        end--;
    piece->whole = call.whole = (Range){source, lex_skip(&call.lexer), end};
    if (lex_at_end(&call.lexer) && redirect != 0)
        fail("expected a command before `>`");
    const Command *command = command_parse(&call);
    piece->session->script = script;
    if (redirect != 0)
        perform_into_file(command, &call,
                          (Lexer){source, redirect - base, script->extent.end - base, 0});
    else
        command_perform(command, &call);
}

Script script_new(const char *name) {
    Region *region = region_for_document();
    return (Script){.name = name, .region = region, .line = 1};
}

bool script_is_waiting(const Script *script) {
    return script->begin < script->text.count;
}

void script_discard(Script *script) {
    script->text.count = script->begin = script->line_begin = 0;
    script->extent = (Extent){0};
}

static bool run_next_command(Session *session, Script *script) {
    const char *text = script->text.at;
    const size_t end = script->extent.end;
    const char *newline = memchr(text + end, '\n', script->text.count - end);
    Piece piece = {session, script, newline == NULL ? script->text.count : (size_t)(newline - text),
                   NOWHERE};
    Lexer blank = {&(Source){.text = text}, script->begin, end, 0};
    const bool succeeded =
        lex_at_end(&blank) || session_transact(session, run_piece, &piece, &piece.whole);
    const size_t next = MIN(end + 1, script->text.count);
    const char *last_newline = memrchr(text + script->begin, '\n', next - script->begin);
    script->line +=
        bytes_count_newlines((const uint8_t *)text + script->begin, next - script->begin);
    script->line_begin =
        last_newline == NULL ? script->line_begin : (size_t)(last_newline - text) + 1;
    script->begin = next;
    script->extent = (Extent){.end = next};
    return succeeded;
}

/* Forgets the lines that are done with. */
static void compact(Script *script) {
    const size_t done = script->line_begin;
    if (done == 0)
        return;
    script->text.count -= done;
    memmove(script->text.at, script->text.at + done, script->text.count);
    script->begin -= done;
    script->extent.end -= done;
    script->extent.redirect -= script->extent.redirect != 0 ? done : 0;
    script->line_begin = 0;
}

bool script_feed(Session *session, Script *script, const char *text, size_t length, bool at_end) {
    Region *outer = region_enter(script->region);
    put_bytes(&script->text, text, length);
    region_enter(outer);
    script->outer = session->script;
    const char *last = memrchr(script->text.at + script->text.count - length, '\n', length);
    const size_t limit = at_end         ? script->text.count
                         : last == NULL ? 0
                                        : (size_t)(last - script->text.at) + 1;
    bool succeeded = true;
    while (script->begin < limit && !session->quitting) {
        script->extent.complete = false;
        extent_scan(&script->extent, script->text.at, limit);
        if (!script->extent.complete && !at_end)
            break;
        script->extent.end = script->extent.complete ? script->extent.end : limit;
        succeeded &= run_next_command(session, script);
        if (!succeeded && (script->name != NULL || session->interrupted || session->pipe_closed)) {
            script_discard(script);
            break;
        }
    }
    compact(script);
    return succeeded;
}

bool session_run_text(Session *session, const char *name, const char *text) {
    Script script = script_new(name);
    const bool succeeded = script_feed(session, &script, text, strlen(text), true);
    region_release(script.region);
    return succeeded;
}

static void refuse_recursion(const Session *session, const Script *script) {
    size_t depth = 0;
    for (const Script *outer = session->script; outer != NULL; outer = outer->outer, depth++)
        if (outer->path != NULL && outer->device == script->device && outer->inode == script->inode)
            fail("%s is running already; a script cannot source itself", script->name);
    if (depth > DEEPEST_SOURCE)
        fail("scripts source each other more than %d deep", DEEPEST_SOURCE);
}

typedef struct {
    Session *session;
    Script script;
    int fd;
    bool succeeded;
} Reading;

static void read_and_run(void *data) {
    enum { CHUNK = 256 * 1024 };
    Reading *reading = data;
    Session *session = reading->session;
    Script *script = &reading->script;
    Reader *reader = reader_of_descriptor(
        reading->fd, script->name,
        (Decoding){.encoding = settings_decoding(&session->settings).encoding, .utf8_first = true});
    Region *outer = region_enter(script->region);
    char *chunk = reallocate(NULL, 0, CHUNK);
    region_enter(outer);
    for (size_t count = 1, total = 0; count > 0 && reading->succeeded && !session->quitting;
         total += count) {
        bool ascii;
        count = reader_read(reader, (uint8_t *)chunk, CHUNK, &ascii);
        if (total == 0)
            check_saved_format(script->name, chunk, count);
        reading->succeeded = script_feed(session, script, chunk, count, count == 0);
    }
}

bool session_run_file(Session *session, const char *path) {
    Reading reading = {.session = session,
                       .script = script_new(path == NULL ? "<stdin>" : utf8_repair(path)),
                       .fd = path == NULL ? STDIN_FILENO : file_open(path),
                       .succeeded = true};
    struct stat status = {0};
    fstat(reading.fd, &status);
    reading.script.path = path;
    reading.script.device = status.st_dev;
    reading.script.inode = status.st_ino;
    refuse_recursion(session, &reading.script);
    Fault fault;
    if (!protect_aside(read_and_run, &reading, &fault))
        fail_again(&fault);
    return reading.succeeded;
}

void run_source(Call *call) {
    const char *path = call_input_path(call, lex_plain_string(&call->lexer, "a path"));
    call_end(call);
    if (!session_run_file(call->session, path))
        fail_as(FAULT_REPORTED, "the script failed");
}
