/* The program: it reads the options, and then prompts, runs a script or filters files. */
#include "base/file.h"
#include "base/installed.h"
#include "base/portable.h"
#include "command/document.h"
#include "interpreter/commands.h"
#include "repl/options.h"
#include "repl/prompt.h"
#include "repl/signals.h"
#include "session/script.h"
#include "session/skipped.h"
#include "session/transaction.h"
#include "tutor/grading.h"
#include "tutor/handout.h"

#include <fcntl.h>
#include <string.h>
#include <unistd.h>

enum { STATUS_SUCCESS, STATUS_NEGATIVE, STATUS_ERROR };

typedef struct {
    Session *session;
    char *const *command_line; /* after the program's name */
    Options options;
    const char *path; /* of the script that is to run */
    bool found_nothing;
} Program;

static void read_options(void *data) {
    Program *program = data;
    Region *outer = region_enter(program->session->home);
    program->options = parse_options(program->session, program->command_line);
    region_enter(outer);
}

static void load(void *data) {
    const Program *program = data;
    load_document(program->session, path_expand(program->options.document));
}

static void run_script(void *data) {
    const Program *program = data;
    if (!session_run_file(program->session,
                          text_equal(program->path, "-") ? NULL : path_expand(program->path)))
        fail_as(FAULT_REPORTED, "the script failed");
}

static void run_commands(void *data) {
    const Program *program = data;
    Session *session = program->session;
    EACH (command, program->options.commands) {
        const char *text = utf8_repair(*command);
        if (session->quitting &&
            check_skipped(session, (Skipped){text, strlen(text), NULL}, NOWHERE))
            return;
        if (!session_run_text(session, "<command>", text))
            fail_as(FAULT_REPORTED, "a command failed");
    }
}

static void run_filter(void *data) {
    Program *program = data;
    const FilterOutcome outcome = filter_run(program->session, &program->options.filter);
    program->found_nothing = !outcome.found;
    if (outcome.failed)
        fail_as(FAULT_REPORTED, "some file could not be read");
}

static void grade(void *data) {
    const Program *program = data;
    const Options *options = &program->options;
    if (!grade_class(program->session, options->graded_sheet, &options->operands))
        fail_as(FAULT_REPORTED, "some file could not be read");
}

static void print_handout(void *data) {
    const Program *program = data;
    const Buffer text = handout_text(path_expand(program->options.handout_sheet));
    session_present(program->session, (Result){.kind = RESULT_ECHO, .text = text});
}

/* Each stage of the program is a transaction, as a command is. */
static bool perform(Program *program, void (*body)(void *), const char *path) {
    program->path = path;
    return program->session->quitting || session_transact(program->session, body, program, NULL);
}

/* Options on the command line win over the start-up file. */
static void run_startup_file(Program *program) {
    const char *path = user_file("XDG_CONFIG_HOME", ".config", "init.span");
    if (program->options.no_startup || path == NULL || access(path, F_OK) != 0)
        return;
    perform(program, run_script, path);
    perform(program, read_options, NULL);
}

/* A `quit` in one of them ends that file, and cannot skip the work that the arguments ask for. */
static bool run_preludes(Program *program, bool only_prompt_follows) {
    const Names *preludes = &program->options.preludes;
    for (size_t i = 0; i < preludes->count; i++) {
        if (!perform(program, run_script, preludes->at[i]))
            return false;
        if (i + 1 < preludes->count || !only_prompt_follows)
            program->session->quitting = false;
    }
    return true;
}

/* What happens at the prompt has no bearing on the exit status. */
static void run_prompt(Session *session) {
    session->interactive = true;
    prompt_run(session);
    session->interrupted = false;
    session->assertion_failed = false;
}

static bool run(Program *program) {
    Session *session = program->session;
    const Options *options = &program->options;
    if (!perform(program, read_options, NULL) || options->answered)
        return options->answered;
    if (options->graded_sheet != NULL)
        return perform(program, grade, NULL);
    if (options->handout_sheet != NULL)
        return perform(program, print_handout, NULL);
    const bool filters = options->filter.kind != NO_FILTER;
    const bool reads_script = !filters && options->commands.count == 0;
    const bool prompts = reads_script && options->operands.count == 0 && isatty(STDIN_FILENO);
    if (prompts)
        run_startup_file(program);
    if (session->quitting)
        return true;
    if (options->document != NULL && !perform(program, load, NULL))
        return false;
    if (!run_preludes(program, prompts))
        return false;
    if (options->commands.count > 0 && !perform(program, run_commands, NULL))
        return false;
    if (prompts)
        run_prompt(session);
    else if (filters)
        return perform(program, run_filter, NULL);
    else if (reads_script)
        return perform(program, run_script,
                       options->operands.count > 0 ? options->operands.at[0] : "-");
    return true;
}

static int exit_status(const Program *program, bool succeeded) {
    const Session *session = program->session;
    if (session->pipe_closed) /* as after `| head`: the reader has all that it wanted */
        return session->assertion_failed ? STATUS_NEGATIVE : STATUS_SUCCESS;
    if (!succeeded)
        return STATUS_ERROR;
    return session->assertion_failed || program->found_nothing ? STATUS_NEGATIVE : STATUS_SUCCESS;
}

/* If a standard stream is closed, the next file to be opened would take its place, and get the
 * notes or the results. /dev/null holds the place instead. It is opened the wrong way round for
 * input and output, so that using those is still an error; messages that nobody wants are just
 * dropped. */
static void reserve_standard_streams(void) {
    static const int modes[] = {
        [STDIN_FILENO] = O_WRONLY, [STDOUT_FILENO] = O_RDONLY, [STDERR_FILENO] = O_WRONLY};
    for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
        if (fcntl(fd, F_GETFD) < 0)
            open("/dev/null", modes[fd]); /* which gives the lowest free number */
}

int main(int argc, char **argv) {
    static Context context; /* a signal may need it after main() has returned */
    reserve_standard_streams();
    keep_freed_memory();
    context_init(&context);
    context.program_name = argc > 0 ? argv[0] : "spanlab";
    signals_install(&context);
    Session *session = session_new(&context, all_commands());
    session_use_console(session, STDOUT_FILENO, STDERR_FILENO);
    Program program = {.session = session, .command_line = argc > 0 ? argv + 1 : argv};
    const int status = exit_status(&program, run(&program));
    const bool interrupted = session->interrupted;
    session_free(session);
    if (interrupted)
        die_of(SIGINT); /* so that a shell loop round the program stops too */
    return status;
}
