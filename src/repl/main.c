#include "base/file.h"
#include "base/installed.h"
#include "command/define.h"
#include "command/document.h"
#include "command/evaluate.h"
#include "command/listing.h"
#include "command/script.h"
#include "command/timing.h"
#include "repl/options.h"
#include "repl/prompt.h"
#include "syntax/regex.h"

#include <signal.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { STATUS_SUCCESS, STATUS_NEGATIVE, STATUS_ERROR };

typedef struct {
    Session *session;
    int argc;
    char **argv;
    Options options;
    const char *path; /* of the file that is being worked on */
    Filter *filter;
    const Spanner *spanner;
    bool found_nothing, failed;
} Program;

/* Of the one session. It is static because a signal handler has no other way to it. */
static Context process_context;

static void on_interrupt(int number) {
    (void)number;
    context_interrupt(&process_context);
}

static void read_options(void *context) {
    Program *program = context;
    Region *outer = region_enter(program->session->home);
    program->options = parse_options(program->session, program->argc, program->argv);
    region_enter(outer);
}

static void load(void *context) {
    const Program *program = context;
    load_document(program->session, path_expand(program->options.document));
}

static void run_script(void *context) {
    const Program *program = context;
    if (!session_run_file(program->session,
                          text_equal(program->path, "-") ? NULL : path_expand(program->path)))
        fail_as(FAULT_REPORTED, "the script failed");
}

static void run_commands(void *context) {
    const Program *program = context;
    for (size_t i = 0; i < program->options.commands.count; i++)
        if (!session_run_text(program->session, "<command>",
                              utf8_repair(program->options.commands.at[i])))
            fail_as(FAULT_REPORTED, "a command failed");
}

static Input open_input(const Program *program, const char *path) {
    const Decoding decoding = settings_decoding(&program->session->settings);
    if (path == NULL && program->session->document.text != NULL)
        return (Input){.text = program->session->document.text};
    return (Input){.reader = path == NULL || text_equal(path, "-")
                                 ? reader_of_descriptor(STDIN_FILENO, "standard input", decoding)
                                 : reader_open(path_expand(path), decoding)};
}

static void filter_file(void *context) {
    const Program *program = context;
    filter_run(program->filter, open_input(program, program->path),
               program->options.operands.count > 1 ? program->path : NULL);
}

/* As with grep, a file that cannot be read does not stop the others. */
static void filter_files(Program *program) {
    const Names *files = &program->options.operands;
    for (size_t i = 0; i < MAX(files->count, 1); i++) {
        program->path = files->count == 0 ? NULL : files->at[i];
        const Scratch scratch = scratch_begin();
        Fault fault;
        const bool succeeded = protect(filter_file, program, &fault);
        scratch_end(scratch);
        if (!succeeded && (fault.kind != FAULT_INPUT || files->count < 2))
            fail_again(&fault);
        if (!succeeded)
            session_tell(program->session, "error", NOWHERE, fault.message);
        program->failed |= !succeeded;
    }
}

static void explain_nothing(Program *program, Range where) {
    static const char advice[] = "try -x 'anywhere(…)', or -e";
    Session *session = program->session;
    const char *path = program->path;
    if (warn_of_mistakes(session, program->spanner, where) || program->options.regex != NULL)
        return;
    struct stat status;
    if (path == NULL ? session->document.text != NULL
                     : stat(path, &status) == 0 && S_ISREG(status.st_mode)) {
        const Listener listener = session->context->listener;
        session->context->listener.note = NULL; /* its notes have been given once */
        hint_at_find(session, program->spanner, open_input(program, path), advice);
        session->context->listener = listener;
    } else if (session->errors.terminal) {
        HINT(session, "-x must match the whole %s; to search, %s",
             session->settings.lines ? "line" : "input", advice);
    }
}

static void run_filter(void *context) {
    Program *program = context;
    const Options *options = &program->options;
    const double start = seconds_now();
    const char *text = utf8_repair(options->regex != NULL ? options->regex : options->expression);
    const Source *source =
        source_new(options->regex != NULL ? "<regex>" : "<expression>", text, strlen(text), 1);
    const Range whole = {source, 0, source->length};
    Call call = {
        .session = program->session, .lexer = lexer_new(source), .out = program->session->out};
    program->spanner = options->regex != NULL
                           ? spanner_found(spanner_of_formula(parse_regex(source)), whole)
                           : call_spanner(&call);
    program->filter = filter_new(program->session, program->spanner, options->count);
    filter_files(program);
    program->found_nothing = !filter_finish(program->filter);
    if (options->time)
        tell_time(program->session, seconds_now() - start);
    if (program->found_nothing && !program->failed && program->session->most_rows > 0)
        explain_nothing(program, whole);
}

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
    const bool filters = options->regex != NULL || options->expression != NULL;
    const bool reads_script = !filters && options->commands.count == 0;
    const bool prompts = reads_script && options->operands.count == 0 && isatty(STDIN_FILENO);
    if (prompts)
        run_startup_file(program);
    bool succeeded = options->document == NULL || perform(program, load, NULL);
    for (size_t i = 0; i < options->preludes.count && succeeded; i++)
        succeeded = perform(program, run_script, options->preludes.at[i]);
    if (!succeeded || (options->commands.count > 0 && !perform(program, run_commands, NULL)))
        return false;
    if (prompts) {
        session->interactive = true;
        prompt_run(session);
        session->interrupted = session->assertion_failed = false;
        return true;
    }
    if (filters)
        return perform(program, run_filter, NULL) && !program->failed;
    return !reads_script || perform(program, run_script,
                                    options->operands.count > 0 ? options->operands.at[0] : "-");
}

int main(int argc, char **argv) {
    context_init(&process_context);
    struct sigaction inherited;
    sigaction(SIGINT, NULL, &inherited);
    if (inherited.sa_handler != SIG_IGN || isatty(STDIN_FILENO))
        sigaction(SIGINT, &(struct sigaction){.sa_handler = on_interrupt}, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    Program program = {.session = session_new(&process_context, STDOUT_FILENO, STDERR_FILENO),
                       .argc = argc,
                       .argv = argv};
    const bool succeeded = run(&program);
    const Session *session = program.session;
    const bool interrupted = session->interrupted;
    const int status = !succeeded && !session->pipe_closed                  ? STATUS_ERROR
                       : session->assertion_failed || program.found_nothing ? STATUS_NEGATIVE
                                                                            : STATUS_SUCCESS;
    session_free(program.session);
    if (interrupted) { /* so that a shell loop round it stops too */
        signal(SIGINT, SIG_DFL);
        raise(SIGINT);
    }
    return status;
}
