/* Readline's callback interface is the only one in which Ctrl-C works everywhere, in a search too.
 * Its own signal handling is off, and signals are taken only while waiting for a key. */
#include "repl/prompt.h"

#include "session/script.h"

#include <errno.h>
#include <langinfo.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <unistd.h>

#include <readline/readline.h>

typedef enum { GOT_NOTHING, GOT_LINE, GOT_INTERRUPT, GOT_END } Reading;

static Reading outcome;
static char *typed;
static volatile sig_atomic_t pending_signal;

static void take_line(char *line) {
    rl_callback_handler_remove();
    typed = line;
    outcome = line == NULL ? GOT_END : GOT_LINE;
}

static void note_signal(int number) {
    pending_signal = number;
}

/* Under LANG=C Readline would split letters. It reads the environment, not only the locale. */
static void use_utf8(void) {
    if (setlocale(LC_CTYPE, "") != NULL && text_equal(nl_langinfo(CODESET), "UTF-8"))
        return;
    setenv(getenv("LC_ALL") != NULL ? "LC_ALL" : "LC_CTYPE", "C.UTF-8", 1);
    setlocale(LC_CTYPE, "");
}

/* Leaves the terminal as it was found, does what the signal means, and takes the terminal back. */
static void obey_signal(int number, const sigset_t *unblocked) {
    if (number == SIGWINCH) {
        rl_resize_terminal();
        return;
    }
    struct sigaction ours;
    sigset_t blocked;
    rl_cleanup_after_signal();
    sigaction(number, &(struct sigaction){.sa_handler = SIG_DFL}, &ours);
    sigprocmask(SIG_SETMASK, unblocked, &blocked);
    raise(number);
    sigprocmask(SIG_SETMASK, &blocked, NULL);
    sigaction(number, &ours, NULL);
    rl_reset_after_signal();
    rl_forced_update_display();
}

static void abandon_line(void) {
    rl_free_line_state();
    rl_callback_sigcleanup();
    rl_point = rl_end;
    rl_redisplay();
    rl_replace_line("", 1);
    rl_callback_handler_remove();
    fputs("^C\n", rl_outstream);
    outcome = GOT_INTERRUPT;
}

static void read_line(const char *prompt) {
    static const int watched[] = {SIGWINCH, SIGTSTP, SIGTERM, SIGHUP};
    struct sigaction before[COUNT_OF(watched)];
    sigset_t blocked;
    sigset_t unblocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    for (size_t i = 0; i < COUNT_OF(watched); i++) {
        sigaddset(&blocked, watched[i]);
        sigaction(watched[i], &(struct sigaction){.sa_handler = note_signal}, &before[i]);
    }
    sigprocmask(SIG_BLOCK, &blocked, &unblocked);
    task_take_interrupt();
    outcome = GOT_NOTHING;
    rl_reset_screen_size();
    rl_callback_handler_install(prompt, take_line);
    while (outcome == GOT_NOTHING) {
        fd_set input;
        FD_ZERO(&input);
        FD_SET(STDIN_FILENO, &input);
        const int ready = pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &unblocked);
        const int number = pending_signal;
        pending_signal = 0;
        if (ready < 0 && errno != EINTR)
            take_line(NULL);
        else if (task_take_interrupt())
            abandon_line();
        else if (number != 0)
            obey_signal(number, &unblocked);
        else if (ready > 0)
            rl_callback_read_char();
    }
    for (size_t i = 0; i < COUNT_OF(watched); i++)
        sigaction(watched[i], &before[i], NULL);
    sigprocmask(SIG_SETMASK, &unblocked, NULL);
}

typedef struct {
    Session *session;
    Script script;
    Region *region;
    Buffer entry; /* the lines of the command being typed */
} Prompt;

static void run_typed(Prompt *prompt) {
    Session *session = prompt->session;
    char *line = textf("%s\n", utf8_repair(typed));
    for (char *cr = line; (cr = strchr(cr, '\r')) != NULL;) /* as a paste may bring them */
        *cr = cr[1] == '\n' ? ' ' : '\n';
    if (prompt->entry.count == 0 && line[strspn(line, " \t")] == '\n' &&
        strchr(line, '\n')[1] == '\0') {
        if (session->stepping.object != NULL)
            session_run_text(session, NULL, textf("%s", session->repeat));
        return;
    }
    Region *outer = region_enter(prompt->region);
    put(&prompt->entry, line);
    region_enter(outer);
    /* The entry is recorded before it runs, so that it survives whatever happens then. */
    Extent extent = {.complete = true};
    for (size_t begin = 0; begin < prompt->entry.count && extent.complete; begin = extent.end + 1) {
        extent = (Extent){.end = begin};
        extent_scan(&extent, prompt->entry.at, prompt->entry.count);
    }
    if (extent.complete) {
        history_record(text_copy(prompt->entry.at, prompt->entry.count - 1));
        prompt->entry.count = 0;
    }
    script_feed(session, &prompt->script, line, strlen(line), false);
}

static void take_turn(void *context) {
    Prompt *prompt = context;
    Session *session = prompt->session;
    const Scratch scratch = scratch_begin();
    console_refresh(session->console, settings_presentation(&session->settings));
    const char *text = script_is_waiting(&prompt->script) ? "     ... " : "spanlab> ";
    read_line(session->console->results.color ? textf("\001\033[1m\002%s\001\033[0m\002", text)
                                              : text);
    session->interrupted = false;
    if (outcome == GOT_LINE) {
        run_typed(prompt);
    } else if (outcome == GOT_END && !script_is_waiting(&prompt->script)) {
        fputs("\n", rl_outstream);
        session->quitting = true;
    } else {
        if (prompt->entry.count > 0)
            history_record(text_copy(prompt->entry.at, prompt->entry.count - 1));
        prompt->entry.count = 0;
        if (outcome == GOT_END)
            script_feed(session, &prompt->script, "", 0, true);
        script_discard(&prompt->script);
    }
    scratch_end(scratch);
}

void prompt_run(Session *session) {
    use_utf8();
    rl_readline_name = "spanlab";
    rl_catch_signals = rl_catch_sigwinch = rl_change_environment = 0;
    rl_outstream = session->console->results.terminal ? stdout : stderr;
    completion_install(session);
    rl_initialize(); /* the screen size is asked for before the first prompt */
    history_load();
    fputs("spanlab " PACKAGE_VERSION
          ". Type `tutorial` to learn, `help` to look up, Ctrl-D to leave.\n",
          rl_outstream);
    Prompt prompt = {.session = session, .script = script_new(NULL), .region = region_current()};
    while (!session->quitting && !session->pipe_closed) {
        Fault fault;
        if (!protect(take_turn, &prompt, &fault)) { /* a second Ctrl-C, between two commands */
            script_discard(&prompt.script);
            prompt.entry.count = 0;
        }
        free(typed);
        typed = NULL;
    }
}
