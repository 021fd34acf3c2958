/* The program: it reads the options, and then prompts, runs a script or filters files. */
#include "base/file.h"
#include "base/installed.h"
#include "command/document.h"
#include "interpreter/commands.h"
#include "repl/options.h"
#include "repl/prompt.h"
#include "session/script.h"
#include "session/transaction.h"

#include <signal.h>
#include <unistd.h>

enum { STATUS_SUCCESS, STATUS_NEGATIVE, STATUS_ERROR };

typedef struct {
    Session *session;
    int argc;
    char **argv;
    Options options;
    const char *path; /* of the script that is to run */
    bool found_nothing;
} Program;

/* Of the one session. It is static because a signal handler has no other way to it. */
static Context process_context;

static void on_interrupt(int number) {
    (void)number;
    context_interrupt(&process_context);
}

static void read_options(void *data) {
    Program *program = data;
    Region *outer = region_enter(program->session->home);
    program->options = parse_options(program->session, program->argc, program->argv);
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
    for (size_t i = 0; i < program->options.commands.count; i++)
        if (!session_run_text(program->session, "<command>",
                              utf8_repair(program->options.commands.at[i])))
            fail_as(FAULT_REPORTED, "a command failed");
}

static void run_filter(void *data) {
    Program *program = data;
    const FilterOutcome outcome = filter_run(program->session, &program->options.filter);
    program->found_nothing = !outcome.found;
    if (outcome.failed)
        fail_as(FAULT_REPORTED, "some file could not be read");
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

static bool run(Program *program) {
    Session *session = program->session;
    const Options *options = &program->options;
    if (!perform(program, read_options, NULL) || options->answered)
        return options->answered;
    const bool filters = options->filter.kind != NO_FILTER;
    const bool reads_script = !filters && options->commands.count == 0;
    const bool prompts = reads_script && options->operands.count == 0 && isatty(STDIN_FILENO);
    if (prompts)
        run_startup_file(program);
    if (session->quitting)
        return true;
    bool succeeded = options->document == NULL || perform(program, load, NULL);
    for (size_t i = 0; i < options->preludes.count && succeeded; i++) {
        succeeded = perform(program, run_script, options->preludes.at[i]);
        /* A `quit` there ends that file, and cannot skip the work that the arguments ask for. */
        const bool only_prompt_follows =
            prompts && i + 1 == options->preludes.count && options->commands.count == 0;
        if (!only_prompt_follows)
            session->quitting = false;
    }
    if (!succeeded || (options->commands.count > 0 && !perform(program, run_commands, NULL)))
        return false;
    if (prompts) {
        session->interactive = true;
        prompt_run(session);
        session->interrupted = session->assertion_failed = false;
        return true;
    }
    if (filters)
        return perform(program, run_filter, NULL);
    return !reads_script || perform(program, run_script,
                                    options->operands.count > 0 ? options->operands.at[0] : "-");
}

static int exit_status(const Program *program, bool succeeded) {
    const Session *session = program->session;
    if (session->pipe_closed) /* as after `| head`: the reader has all that it wanted */
        return session->assertion_failed ? STATUS_NEGATIVE : STATUS_SUCCESS;
    if (!succeeded)
        return STATUS_ERROR;
    return session->assertion_failed || program->found_nothing ? STATUS_NEGATIVE : STATUS_SUCCESS;
}

static void handle_signals(void) {
    /* A shell starts a job in the background with SIGINT ignored, and so it should stay. */
    struct sigaction inherited;
    sigaction(SIGINT, NULL, &inherited);
    if (inherited.sa_handler != SIG_IGN || isatty(STDIN_FILENO))
        sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
    /* These two become failed writes, which name their file. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
}

int main(int argc, char **argv) {
    context_init(&process_context);
    handle_signals();
    Session *session = session_new(&process_context, all_commands());
    session_use_console(session, STDOUT_FILENO, STDERR_FILENO);
    Program program = {.session = session, .argc = argc, .argv = argv};
    const int status = exit_status(&program, run(&program));
    const bool interrupted = session->interrupted;
    session_free(session);
    if (interrupted) { /* so that a shell loop round it stops too */
        signal(SIGINT, SIG_DFL);
        raise(SIGINT);
    }
    return status;
}
