/* The real program on a pseudo-terminal. */
#include "support/harness.h"

#include "base/file.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

enum { PATIENCE_SECONDS = 60 };

typedef struct {
    int fd;
    pid_t child;
    Buffer screen;
    size_t read; /* how much of it has been expected */
} Terminal;

static const char *expect(Terminal *terminal, const char *text) {
    const double deadline = seconds_now() + PATIENCE_SECONDS;
    for (;;) {
        const char *rest = buffer_text(&terminal->screen) + terminal->read;
        const char *found = strstr(rest, text);
        if (found != NULL) {
            terminal->read += (size_t)(found - rest) + strlen(text);
            return text_copy(rest, (size_t)(found - rest));
        }
        char bytes[4096];
        const ssize_t count = poll(&(struct pollfd){terminal->fd, POLLIN}, 1, 100) > 0
                                  ? read(terminal->fd, bytes, sizeof bytes)
                                  : 0;
        CHECK(count >= 0 && seconds_now() < deadline, "`%s` never came after:\n%.3000s", text,
              rest);
        put_bytes(&terminal->screen, bytes, (size_t)count);
    }
}

static Terminal *start(const char *option) {
    Terminal *terminal = NEW(Terminal);
    terminal->fd = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    assert_true(terminal->fd >= 0 && grantpt(terminal->fd) == 0 && unlockpt(terminal->fd) == 0);
    ioctl(terminal->fd, TIOCSWINSZ, &(struct winsize){24, 80});
    const char *program = textf("%s/spanlab", getenv("BUILD_DIR"));
    const int own = open(ptsname(terminal->fd), O_RDWR | O_NOCTTY);
    terminal->child = fork();
    if (terminal->child == 0) {
        setsid();
        ioctl(own, TIOCSCTTY, 0);
        for (int fd = 0; fd < 3; fd++)
            dup2(own, fd);
        setenv("TERM", "xterm", 1);
        setenv("LC_ALL", "C", 1);
        setenv("NO_COLOR", "1", 1);
        setenv("INPUTRC", "/dev/null", 1);
        execl(program, program, option, NULL);
        _exit(127);
    }
    close(own);
    expect(terminal, "spanlab> ");
    return terminal;
}

static void type(const Terminal *terminal, const char *keys) {
    file_write(terminal->fd, "the terminal", keys, strlen(keys));
}

/* What appears after the line, up to the next prompt. */
static const char *enter(Terminal *terminal, const char *keys) {
    type(terminal, textf("%s\r", keys));
    expect(terminal, "\n");
    return expect(terminal, "spanlab> ");
}

static void leave(Terminal *terminal) {
    int status;
    type(terminal, "\004");
    assert_int_equal(waitpid(terminal->child, &status, 0), terminal->child);
    assert_int_equal(status, 0);
    close(terminal->fd);
}

#define SHOWS(terminal, keys, part)                                                                \
    do {                                                                                           \
        const char *shown = enter(terminal, keys);                                                 \
        CHECK_HAS(shown, part);                                                                    \
    } while (0)

static void pages_errors_and_repeated_moves(void **state) {
    Terminal *terminal = start(NULL);
    enter(terminal, "doc \"abcdefghijklmnopqrstuvwxyzé\177\"");
    SHOWS(terminal, "find x{.}", "mappings 1 to 20");
    SHOWS(terminal, "lsit x{.}", "did you mean `list`?");
    SHOWS(terminal, "next", " 26  \"z\" (26,27)");
    SHOWS(terminal, "next", "there were 26");
    SHOWS(terminal, "list \"b\"", "try `find`");
    SHOWS(terminal, "debug x{.*}", "position 1 of 27");
    SHOWS(terminal, "", "position 2 of 27");
    enter(terminal, "step 5");
    SHOWS(terminal, "", "position 12 of 27");
    enter(terminal, "set format csv; doc \"\\x1B[2J\"");
    SHOWS(terminal, "list x{.*}", "\\x1B[2J,1,5");
    leave(terminal);
}

static void several_lines_and_pastes(void **state) {
    Terminal *terminal = start(NULL);
    type(terminal, "let e = (\"a\"\r");
    expect(terminal, " ... ");
    enter(terminal, "| \"b\")");
    type(terminal, "\033[200~let f = (e\n\te)\noops\nprint f\033[201~\r");
    expect(terminal, "unknown command `oops`");
    expect(terminal, "(\"a\" | \"b\") (\"a\" | \"b\")");
    expect(terminal, "spanlab> ");
    leave(terminal);
}

static void completion(void **state) {
    write_file("some file.txt", "hello", 5);
    Terminal *terminal = start(NULL);
    enter(terminal, "let greeting = .*");
    enter(terminal, "loa\t\"som\t");
    enter(terminal, "set form\tjs\t");
    SHOWS(terminal, "cou\tanywh\tx{gree\t})", "21");
    SHOWS(terminal, "assert no\tis sequ\tgreeting", "{\"answer\":true}");
    enter(terminal, "let pair = first{.} second{.*}");
    SHOWS(terminal, "eval pair, sec\t2,6)", "\"ello\"");
    enter(terminal, "debug pair");
    SHOWS(terminal, "break open sec\t", "breakpoint 1: open second");
    leave(terminal);
}

static void ctrl_c_stops_anything_and_keeps_the_definitions(void **state) {
    Terminal *terminal = start("--memory=none");
    enter(terminal, "let kept = \"k\"");
    static const char *const unfinished[] = {"let kept = ", "\022kep", "let kept = (\r"};
    for (size_t i = 0; i < COUNT_OF(unfinished); i++) {
        type(terminal, unfinished[i]);
        expect(terminal, i == 0 ? "kept = " : i == 1 ? "\"k\"" : " ... ");
        type(terminal, "\003");
        expect(terminal, "^C");
        expect(terminal, "spanlab> ");
    }
    Buffer letters = {0};
    put_repeated(&letters, "a", 1000000);
    write_file("long", letters.at, letters.count);
    enter(terminal, "load \"long\"; set format csv");
    static const char *const slow[] = {"let kept = det([ab]* \"a\" [ab]{40})\r",
                                       "find x{.*} > \"/dev/null\"\r"};
    for (size_t i = 0; i < COUNT_OF(slow); i++) {
        type(terminal, slow[i]);
        expect(terminal, "Ctrl-C stops");
        type(terminal, "\003");
        expect(terminal, i == 0 ? "interrupted after" : "cut short");
        expect(terminal, "spanlab> ");
    }
    SHOWS(terminal, "print kept", "\"k\"");
    leave(terminal);
}

static void history_lasts_and_is_shared(void **state) {
    Terminal *pair[] = {start(NULL), start(NULL)};
    for (int i = 0; i < 20; i++)
        type(pair[i % 2], textf("echo \"n%d\"\r", i));
    type(pair[0], "print (\"a\"\r\"b\")\r");
    expect(pair[1], "n19\r\n");
    expect(pair[0], "\"ab\"");
    for (size_t i = 0; i < COUNT_OF(pair); i++) {
        expect(pair[i], "spanlab> ");
        leave(pair[i]);
    }
    for (int i = 0; i < 20; i++)
        CHECK_HAS(read_file(".local/state/spanlab/history"), textf("echo \"n%d\"\n", i));
    const char *stored =
        read_file(textf("%s/tests/fixtures/format-1.history", getenv("SOURCE_DIR")));
    CHECK_HAS(read_file(".local/state/spanlab/history"), stored);
    write_file(".local/state/spanlab/history", stored, strlen(stored));
    Terminal *later = start(NULL);
    type(later, "\020\r");
    expect(later, "\"ab\"");
    expect(later, "spanlab> ");
    leave(later);
}

static void the_start_up_file_yields_to_options(void **state) {
    assert_true(make_directories(".config/spanlab"));
    const char *script = "let mine = \"m\"; set page 3; set offsets chars";
    write_file(".config/spanlab/init.span", script, strlen(script));
    Terminal *terminal = start("--page=5");
    SHOWS(terminal, "print mine", "\"m\"");
    SHOWS(terminal, "set page", "page     5");
    SHOWS(terminal, "set offsets", "chars");
    leave(terminal);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(pages_errors_and_repeated_moves),
                                       TEST(several_lines_and_pastes),
                                       TEST(completion),
                                       TEST(ctrl_c_stops_anything_and_keeps_the_definitions),
                                       TEST(history_lasts_and_is_shared),
                                       TEST(the_start_up_file_yields_to_options)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
