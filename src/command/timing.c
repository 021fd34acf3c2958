#include "command/timing.h"

#include "base/portable.h"

static const char *share(const char *name, uint64_t part, uint64_t whole) {
    return textf("%.1f%% %s", 100 * (double)part / (double)MAX(whole, 1), name);
}

static void put_strategy(Buffer *text, const EngineReport *report, double seconds) {
    putf(text, "\nstrategy: %s", report->strategy);
    if (report->prefilter_bytes > 0)
        putf(text, " behind a vector search for %s", counted(report->prefilter_bytes, "byte"));
    putf(text, ", on %s", counted(MAX(report->threads, 1), "thread"));
    const double scanning = MIN(seconds_now() - report->planned_at, seconds);
    putf(text, "\n%.3f s to compile %s, %.3f s to read, scan and write", seconds - scanning,
         counted(report->states, "state"), scanning);
}

/* For first() and each(). */
static void put_marking(Buffer *text, const EngineReport *report) {
    const ScanStatistics *scan = &report->scan;
    putf(text, "\n%s skipped, %s marked", counted(scan->skipped, "byte"),
         counted(scan->marked, "byte"));
    if (scan->followed > 0)
        putf(text, ", %s walked in look-aheads", counted(scan->followed, "byte"));
    putf(text, "\n%s, %s of the cache, %s scanned twice", counted(scan->configurations, "mark"),
         counted(scan->flushes, "reset"), counted(report->wrong_guesses, "block"));
}

static void put_scan(Buffer *text, const EngineReport *report) {
    const ScanStatistics *scan = &report->scan;
    if (scan->marked > 0) {
        put_marking(text, report);
        return;
    }
    const uint64_t bytes = scan->skipped + scan->raced + scan->followed + scan->stepped;
    if (bytes == 0)
        return;
    putf(text, "\n%s: %s, %s, %s, %s", counted(bytes, "byte"),
         share("skipped", scan->skipped, bytes),
         share("by table in four lanes", scan->raced, bytes),
         share("by table in one lane", scan->followed, bytes),
         share("run by run", scan->stepped, bytes));
    putf(text, "\n%s, %s of the cache, %s scanned twice",
         counted(scan->configurations, "configuration"), counted(scan->flushes, "reset"),
         counted(report->wrong_guesses, "block"));
}

void tell_time(Session *session, double seconds) {
    Buffer text = {0};
    putf(&text, "%.3f s; the process has peaked at %.1f MB", seconds,
         (double)process_peak_memory() / (1024 * 1024));
    if (session->report.strategy != NULL)
        put_strategy(&text, &session->report, seconds);
    put_scan(&text, &session->report);
    session_tell(session, MESSAGE_TIME, NOWHERE, buffer_text(&text));
}

Result run_time(Call *call) {
    while (lex_keyword(&call->lexer, "time")) { /* timing twice tells nothing more */
    }
    const Command *command = command_parse(call);
    const double start = seconds_now();
    call->session->report = (EngineReport){0};
    command_perform(command, call);
    tell_time(call->session, seconds_now() - start);
    return NO_RESULT;
}
