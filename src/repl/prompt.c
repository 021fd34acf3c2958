#include "repl/prompt.h"

#include "repl/completion.h"
#include "repl/editor.h"
#include "repl/history.h"
#include "session/script.h"

#include <string.h>

typedef struct {
    Session *session;
    FILE *screen;
    Script script;
    Region *region; /* of `entry` */
    Buffer entry;   /* the lines of the command being typed, which make one entry of the history */
} Prompt;

/* With a newline at its end, and without the carriage returns that a paste may bring. */
static const char *as_script_text(const char *line) {
    char *text = textf("%s\n", line);
    for (char *cr = text; (cr = strchr(cr, '\r')) != NULL;)
        *cr = cr[1] == '\n' ? ' ' : '\n';
    return text;
}

/* Whether no command in these lines is waiting for a closing bracket. */
static bool is_complete(const Buffer *lines) {
    for (size_t begin = 0; begin < lines->count;) {
        Extent extent = {.end = begin};
        extent_scan(&extent, lines->at, lines->count);
        if (!extent.complete)
            return false;
        begin = extent.end + 1;
    }
    return true;
}

static void finish_entry(Prompt *prompt) {
    if (prompt->entry.count > 0)
        history_record(text_copy(prompt->entry.at, prompt->entry.count - strlen("\n")));
    prompt->entry.count = 0;
}

static void run_line(Prompt *prompt, const char *line) {
    Session *session = prompt->session;
    const char *text = as_script_text(line);
    const bool is_blank = text_equal(text + strspn(text, " \t"), "\n");
    if (is_blank && prompt->entry.count == 0) {
        const Held *moved =
            text_starts_with(session->repeat, "next") ? &session->listing : &session->stepping;
        if (moved->object != NULL)
            session_run_text(session, NULL, textf("%s", session->repeat));
        return;
    }
    Region *outer = region_enter(prompt->region);
    put(&prompt->entry, text);
    region_enter(outer);
    /* The entry is recorded before it runs, so that it survives whatever happens then. */
    if (is_complete(&prompt->entry))
        finish_entry(prompt);
    script_feed(session, &prompt->script, text, strlen(text), false);
}

/* Ctrl-D leaves; but inside an unfinished command it only ends that, and the parser names the
 * bracket that is open. */
static void end_input(Prompt *prompt) {
    if (script_is_waiting(&prompt->script)) {
        finish_entry(prompt);
        script_feed(prompt->session, &prompt->script, "", 0, true);
        script_discard(&prompt->script);
    } else {
        fputs("\n", prompt->screen);
        prompt->session->quitting = true;
    }
}

static const char *prompt_text(const Prompt *prompt) {
    const char *text = script_is_waiting(&prompt->script) ? "     ... " : "spanlab> ";
    if (!prompt->session->console->results.color)
        return text;
    return textf("\001\033[1m\002%s\001\033[0m\002", text);
}

static void take_turn(void *data) {
    Prompt *prompt = data;
    Session *session = prompt->session;
    const Scratch scratch = scratch_begin();
    console_refresh(session->console, settings_presentation(&session->settings));
    const Typed typed = editor_read(prompt_text(prompt));
    session->interrupted = false;
    switch (typed.kind) {
    case TYPED_LINE:
        run_line(prompt, typed.line);
        break;
    case TYPED_INTERRUPT:
        finish_entry(prompt); /* so that it can be recalled and mended */
        script_discard(&prompt->script);
        break;
    case TYPED_END:
        end_input(prompt);
        break;
    }
    scratch_end(scratch);
}

void prompt_run(Session *session) {
    Prompt prompt = {.session = session,
                     .screen = session->console->results.terminal ? stdout : stderr,
                     .script = script_new(NULL),
                     .region = region_current()};
    completion_install(session);
    editor_begin(prompt.screen);
    history_load();
    fputs("spanlab " PACKAGE_VERSION
          ". Type `tutorial` to learn, `help` to look up, Ctrl-D to leave.\n",
          prompt.screen);
    while (!session->quitting && !session->pipe_closed) {
        Fault fault;
        if (protect(take_turn, &prompt, &fault))
            continue;
        /* A second Ctrl-C has come between two commands. */
        task_take_interrupt();
        script_discard(&prompt.script);
        prompt.entry.count = 0;
    }
}
