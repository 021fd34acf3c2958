#include "command/timing.h"

#include "base/file.h"
#include "command/commands.h"

#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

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
