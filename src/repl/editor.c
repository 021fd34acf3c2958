/* Readline's callback interface is the only one in which Ctrl-C works everywhere, in a search too.
 *
 * Readline's own signal handling is off. While a line is being edited, signals are blocked except
 * in await_key(), and their handlers only make a note. So each is obeyed at a known place, where it
 * is safe to call Readline and to put the terminal back as it was found. */
#include "repl/editor.h"

#include "repl/history.h"
#include "repl/signals.h"
#include "text/utf8.h"

#include <errno.h>
#include <langinfo.h>
#include <locale.h>
#include <stdlib.h>
#include <string.h>
#include <sys/select.h>
#include <unistd.h>

#include <readline/readline.h>

/* Signals that concern the terminal, or end the process while the terminal is in our hands. */
static const int watched[] = {
#ifdef SIGWINCH
    SIGWINCH,
#endif
    SIGTSTP, ENDING_SIGNALS};

typedef enum { EDITING, ENTERED, INTERRUPTED, ENDED } Stage;

/* Neither Readline's callbacks nor signal handlers carry a pointer. */
static struct {
    Stage stage;
    char *line;         /* from Readline, once it has been entered */
    size_t keys_faked;  /* see next_key() */
    sigset_t unblocked; /* the signal mask outside the editor */
    struct sigaction usual[COUNT_OF(watched)];
    volatile sig_atomic_t arrived[COUNT_OF(watched)];
    const char *utf8_locale; /* to use in place of the user's, or NULL */
} editor;

/* ---- The locale ---- */

static bool is_utf8_locale(const char *name) {
    return setlocale(LC_CTYPE, name) != NULL && text_equal(nl_langinfo(CODESET), "UTF-8");
}

/* Under LANG=C Readline would split letters. */
static void choose_locale(void) {
    static const char *const substitutes[] = {"C.UTF-8", "en_US.UTF-8"};
    if (is_utf8_locale(""))
        return;
    for (size_t i = 0; i < COUNT_OF(substitutes) && editor.utf8_locale == NULL; i++)
        if (is_utf8_locale(substitutes[i]))
            editor.utf8_locale = substitutes[i];
}

/* Readline asks the environment for the locale before each line, so setlocale() is not enough. But
 * a viewer or a helper must get the user's environment, so it is changed only for that moment.
 * Returns what give_locale_back() needs. */
static const char *borrow_locale(void) {
    if (editor.utf8_locale == NULL)
        return NULL;
    const char *users = getenv("LC_ALL");
    users = users != NULL ? textf("%s", users) : NULL;
    setenv("LC_ALL", editor.utf8_locale, 1);
    return users;
}

static void give_locale_back(const char *users) {
    if (users != NULL)
        setenv("LC_ALL", users, 1);
    else if (editor.utf8_locale != NULL)
        unsetenv("LC_ALL");
}

/* ---- Signals ---- */

static void note_signal(int number) {
    for (size_t i = 0; i < COUNT_OF(watched); i++)
        if (watched[i] == number)
            editor.arrived[i] = 1;
}

static void watch_signals(void) {
    sigset_t blocked;
    sigemptyset(&blocked);
    sigaddset(&blocked, SIGINT);
    for (size_t i = 0; i < COUNT_OF(watched); i++)
        sigaddset(&blocked, watched[i]);
    sigprocmask(SIG_BLOCK, &blocked, &editor.unblocked);
    for (size_t i = 0; i < COUNT_OF(watched); i++) {
        sigaction(watched[i], NULL, &editor.usual[i]);
        if (!signal_is_ignored(watched[i]))
            sigaction(watched[i], &(struct sigaction){.sa_handler = note_signal}, NULL);
    }
}

static void unwatch_signals(void) {
    for (size_t i = 0; i < COUNT_OF(watched); i++)
        sigaction(watched[i], &editor.usual[i], NULL);
    sigprocmask(SIG_SETMASK, &editor.unblocked, NULL);
}

/* Hands the terminal back, lets the signal do what it does outside the editor, and takes the
 * terminal again if the process is still there. */
static void obey_signal(int number) {
#ifdef SIGWINCH
    if (number == SIGWINCH) {
        rl_resize_terminal();
        return;
    }
#endif
    rl_cleanup_after_signal();
    unwatch_signals();
    raise(number);
    watch_signals();
    rl_reset_after_signal();
    rl_forced_update_display();
}

/* Obeys signals until there is a key to read. False if the editing is over instead. */
static bool await_key(void) {
    while (editor.stage == EDITING) {
        fd_set input;
        FD_ZERO(&input);
        FD_SET(STDIN_FILENO, &input);
        if (pselect(STDIN_FILENO + 1, &input, NULL, NULL, NULL, &editor.unblocked) > 0)
            return true;
        if (errno != EINTR)
            editor.stage = ENDED;
        for (size_t i = 0; i < COUNT_OF(watched); i++) {
            if (editor.arrived[i]) {
                editor.arrived[i] = 0;
                obey_signal(watched[i]);
            }
        }
        if (task_take_interrupt())
            editor.stage = INTERRUPTED;
    }
    return false;
}

/* ---- Keys and lines ---- */

/* Readline gets every byte from here. Mostly one is waiting, but inside a bracketed paste it asks
 * for more until the paste ends, and does not survive being told that there are none. So after
 * Ctrl-C it is given the mark that ends a paste; the line is thrown away in any case. */
static int next_key(FILE *input) {
    static const char end_of_paste[] = "\033[201~";
    while (await_key()) {
        unsigned char key;
        const ssize_t count = read(fileno(input), &key, 1);
        if (count == 1)
            return key;
        if (count == 0 || (errno != EINTR && errno != EAGAIN))
            editor.stage = ENDED;
    }
    return end_of_paste[editor.keys_faked++ % strlen(end_of_paste)];
}

static void take_line(char *line) {
    rl_callback_handler_remove();
    editor.line = line;
    if (editor.stage == EDITING)
        editor.stage = line != NULL ? ENTERED : ENDED;
}

/* The line stays on the screen, as it does in a shell. */
static void abandon_line(void) {
    rl_free_line_state();
    rl_callback_sigcleanup();
    rl_point = rl_end;
    rl_redisplay();
    if (editor.stage == INTERRUPTED)
        fputs("^C", rl_outstream);
    rl_replace_line("", 1);
    rl_callback_handler_remove(); /* which may move the cursor to the left margin */
}

void editor_begin(FILE *screen) {
    choose_locale();
    rl_readline_name = "spanlab";
    rl_outstream = screen;
    rl_getc_function = next_key;
    rl_catch_signals = 0;
    rl_catch_sigwinch = 0;
    rl_change_environment = 0;
    const char *users_locale = borrow_locale();
    rl_initialize(); /* the screen's size is asked for before the first prompt */
    give_locale_back(users_locale);
}

/* Nothing here may fail, since the terminal and the signals would stay as they are. */
static void edit_line(const char *prompt, const char *users_locale) {
    watch_signals();
    task_take_interrupt(); /* one that came after the last command had ended */
    editor.stage = EDITING;
    editor.keys_faked = 0;
    rl_reset_screen_size();
    rl_callback_handler_install(prompt, take_line);
    give_locale_back(users_locale);
    while (await_key())
        rl_callback_read_char();
    if (RL_ISSTATE(RL_STATE_CALLBACK))
        abandon_line();
    if (editor.stage == INTERRUPTED)
        fputs("\n", rl_outstream);
    history_undo_edits();
    unwatch_signals();
}

static void free_line(void *data) {
    (void)data;
    free(editor.line);
    editor.line = NULL;
}

Typed editor_read(const char *prompt) {
    region_defer(free_line, NULL);
    free_line(NULL);
    edit_line(prompt, borrow_locale());
    if (editor.stage == ENTERED)
        return (Typed){.kind = TYPED_LINE, .line = textf("%s", utf8_repair(editor.line))};
    return (Typed){.kind = editor.stage == INTERRUPTED ? TYPED_INTERRUPT : TYPED_END};
}
