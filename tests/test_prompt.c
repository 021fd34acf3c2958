/* The real program on a pseudo-terminal. */
#include "support/harness.h"

#include "base/file.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <termios.h>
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

/* `prepare`, unless NULL, runs in the child just before the program does. */
static Terminal *start_prepared(const char *option, void (*prepare)(void)) {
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
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        signal(SIGQUIT, SIG_DFL); /* make may run in the background */
        signal(SIGHUP, SIG_DFL);
        if (prepare != NULL)
            prepare();
        execl(program, program, option, NULL);
        _exit(127);
    }
    close(own);
    expect(terminal, "spanlab> ");
    return terminal;
}

static Terminal *start(const char *option) {
    return start_prepared(option, NULL);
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

static void an_empty_line_goes_on_with_what_was_moved_last(void **state) {
    Terminal *terminal = start(NULL);
    enter(terminal, "doc \"abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ\"");
    SHOWS(terminal, "steps det(\"a\"* \"b\")", "step 1 of");
    SHOWS(terminal, "find x{.}", "mappings 1 to 20");
    SHOWS(terminal, "", "mappings 21 to 40");
    SHOWS(terminal, "next 3", "mappings 41 to 43");
    SHOWS(terminal, "", "mappings 44 to 46");
    SHOWS(terminal, "where", "step 1 of");
    SHOWS(terminal, "", "step 2 of");
    SHOWS(terminal, "next 0", "\"Z\" (52,53)");
    assert_null(strstr(enter(terminal, ""), "step"));
    SHOWS(terminal, "find x{.}", "mappings 1 to 20");
    enter(terminal, "doc \"a\"");
    assert_null(strstr(enter(terminal, ""), "error"));
    leave(terminal);
}

/* A line break inside the quotes would spoil it. */
static void a_hinted_command_is_not_broken_to_fit(void **state) {
    Terminal *terminal = start(NULL);
    Buffer regex = {0};
    put_repeated(&regex, "(?:no such words here)?", 5);
    enter(terminal, "doc \"xab\"");
    SHOWS(terminal, textf("list /%sab/", buffer_text(&regex)), textf("find /%sab/", regex.at));
    leave(terminal);
}

static void a_wide_row_is_a_record_with_its_spans_marked(void **state) {
    Terminal *terminal = start(NULL);
    enter(terminal,
          "doc \"> aaaaaaaaaaaa bbbbbbbbbbbb cccccccccccc dddddddddddd eeeeeeeeeeee ffffff\"");
    const char *record =
        enter(terminal, "list /> (?<p>a+) (?<q>b+) (?<r>c+) (?<s>d+) (?<t>e+) (?<u>f+)(?<v>)/");
    CHECK_HAS(record, "\n     q  \"bbbbbbbbbbbb\" (16,28)\r\n");
    CHECK_HAS(record,
              "\n     aaaaaaaaaaaa␣bbbbbbbbbbbb␣cccccccccccc␣dddddddddddd␣eeeeeeeeeeee␣fff\r\n"
              "     p─────────── q─────────── r─────────── s─────────── t─────────── u──\r\n"
              "     fff\r\n"
              "     u──^v\r\n");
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

static int await_end(const Terminal *terminal) {
    const double deadline = seconds_now() + PATIENCE_SECONDS;
    int status;
    while (waitpid(terminal->child, &status, WNOHANG) == 0) {
        if (seconds_now() > deadline)
            kill(terminal->child, SIGKILL);
        poll(NULL, 0, 2);
    }
    return status;
}

static void a_signal_leaves_the_terminal_as_it_was(void **state) {
    static const int endings[] = {SIGQUIT, SIGTERM, SIGHUP, SIGALRM, SIGUSR1};
    static const char *const unfinished[] = {"let e", "\033[200~let e"};
    for (size_t i = 0; i < COUNT_OF(endings) * COUNT_OF(unfinished); i++) {
        const int number = endings[i / COUNT_OF(unfinished)];
        Terminal *terminal = start(NULL);
        type(terminal, textf("ab%s", unfinished[i % COUNT_OF(unfinished)]));
        expect(terminal, "ab");
        struct termios modes;
        assert_true(tcgetattr(terminal->fd, &modes) == 0 && (modes.c_lflag & ECHO) == 0);
        if (number == SIGQUIT)
            type(terminal, "\034");
        else
            kill(terminal->child, number);
        const int status = await_end(terminal);
        assert_true(WIFSIGNALED(status) && WTERMSIG(status) == number);
        assert_int_equal(tcgetattr(terminal->fd, &modes), 0);
        assert_int_equal(modes.c_lflag & (ECHO | ICANON), ECHO | ICANON);
        close(terminal->fd);
    }
}

static void ignore_signals(void) {
    signal(SIGHUP, SIG_IGN);
    signal(SIGTERM, SIG_IGN);
}

static void an_ignored_signal_stays_ignored(void **state) {
    Terminal *terminal = start_prepared(NULL, ignore_signals);
    static const int ignored[] = {SIGHUP, SIGTERM};
    for (size_t i = 0; i < COUNT_OF(ignored); i++) {
        kill(terminal->child, ignored[i]);
        poll(NULL, 0, 100); /* so that the signal comes before the keys */
    }
    SHOWS(terminal, "echo \"alive\"", "alive");
    /* Without its terminal it has nothing left to do, even in the middle of a paste. */
    type(terminal, "ab\033[200~let e");
    expect(terminal, "ab");
    close(terminal->fd);
    assert_int_equal(await_end(terminal), 0);
}

static void ctrl_c_ends_an_unfinished_key_sequence(void **state) {
    static const char *const unfinished[] = {"\033[200~",
                                             "\033[200~let e = \"a\"\rlet",
                                             "\033[200~a\033[20",
                                             "\033[",
                                             "\026",
                                             "\030",
                                             "\0331",
                                             "\xC3"};
    Terminal *terminal = start(NULL);
    for (size_t i = 0; i < COUNT_OF(unfinished); i++) {
        type(terminal, textf("ab%s", unfinished[i]));
        expect(terminal, "ab");
        poll(NULL, 0, 30); /* so that Readline is waiting for the rest */
        kill(terminal->child, SIGINT);
        const char *before = expect(terminal, "^C");
        assert_true(*before == '\0' ||
                    before[strlen(before) - 1] != '\r'); /* not over the prompt */
        expect(terminal, "spanlab> ");
        SHOWS(terminal, "print \"o\" \"k\"", "\"ok\"");
    }
    SHOWS(terminal, "print e", "error");
    leave(terminal);
}

static void an_abandoned_edit_leaves_the_history_alone(void **state) {
    enum { ENTRIES = 3 };
    Terminal *terminal = start(NULL);
    static const char *const keys[] = {"\020", "\020", "\016", "x", "\177", "\025"};
    for (int round = 0; round < 30; round++) {
        for (int i = 0; i < ENTRIES; i++)
            enter(terminal, textf("print \"r%d\" \"e%d\"", round, i));
        for (int left = 2 + below(10); left > 0; left--)
            type(terminal, keys[below(COUNT_OF(keys))]);
        if (round % 2 == 0) {
            type(terminal, "\005%%");
            expect(terminal, "%%");
            type(terminal, "\003");
            expect(terminal, "^C");
            expect(terminal, "spanlab> ");
        } else {
            enter(terminal, "\033>\025"); /* an empty line, from the end of the history */
        }
        const int back = 1 + below(ENTRIES);
        Buffer recall = {0};
        put_repeated(&recall, "\020", (size_t)back);
        SHOWS(terminal, buffer_text(&recall), textf("\"r%de%d\"", round, ENTRIES - back));
    }
    leave(terminal);
}

static void completed_paths_read_back(void **state) {
    assert_int_equal(mkdir("d\"ir\\", 0700), 0);
    static const char *const cases[][2] = {{"a\"quote", "a\t"},          {"b\\slash", "b\t"},
                                           {"c ends\"", "c\t"},          {"d\"ir\\/inner", "d\t\t"},
                                           {"e\ttab\nline", "e\t"},      {"f\"\\one", "f\to\t"},
                                           {"f\"\\two", "f\\\"\\\\t\t"}, {"\"first", "\\\"\t"},
                                           {"gé $x; (y)", "~/g\t"},      {"h\\n", "h\t"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        write_file(cases[i][0], textf("file %zu", i), strlen("file 0"));
    Terminal *terminal = start(NULL);
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        SHOWS(terminal, textf("load \"%s; list .* x{.}", cases[i][1]), textf("\"%zu\" (6,7)", i));
    leave(terminal);
}

static void use_dumb_terminal(void) {
    setenv("TERM", "dumb", 1);
    unsetenv("NO_COLOR");
}

static void a_dumb_terminal_gets_no_escapes(void **state) {
    Terminal *terminal = start_prepared("--timeout=1.3", use_dumb_terminal);
    assert_int_equal(mkfifo("silent", 0600), 0);
    const int writer = open("silent", O_RDWR);
    SHOWS(terminal, "load \"silent\"", "time limit");
    close(writer);
    assert_null(strchr(buffer_text(&terminal->screen), '\033'));
    leave(terminal);
}

static void use_recording_viewer(void) {
    setenv("SPANLAB_VIEWER", "./viewer", 1);
    unsetenv("LC_CTYPE");
}

static void use_recording_viewer_and_no_locale(void) {
    use_recording_viewer();
    unsetenv("LC_ALL");
    unsetenv("LANG");
}

static void a_viewer_gets_the_users_locale(void **state) {
    const char *script = "#!/bin/sh\necho \"${LC_ALL-none} ${LC_CTYPE-none}\" >new; mv new seen\n";
    write_file("viewer", script, strlen(script));
    assert_int_equal(chmod("viewer", 0700), 0);
    for (int has_locale = 0; has_locale < 2; has_locale++) {
        Terminal *terminal = start_prepared(NULL, has_locale ? use_recording_viewer
                                                             : use_recording_viewer_and_no_locale);
        SHOWS(terminal, "view \"aé\177\"", "opening");
        SHOWS(terminal, "print \"aé\177\"", "\"a\"");
        const double deadline = seconds_now() + PATIENCE_SECONDS;
        while (access("seen", F_OK) != 0 && seconds_now() < deadline)
            poll(NULL, 0, 2);
        assert_string_equal(read_file("seen"), has_locale ? "C none\n" : "none none\n");
        assert_int_equal(unlink("seen"), 0);
        leave(terminal);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(pages_errors_and_repeated_moves),
                                       TEST(an_empty_line_goes_on_with_what_was_moved_last),
                                       TEST(a_hinted_command_is_not_broken_to_fit),
                                       TEST(a_wide_row_is_a_record_with_its_spans_marked),
                                       TEST(several_lines_and_pastes),
                                       TEST(completion),
                                       TEST(ctrl_c_stops_anything_and_keeps_the_definitions),
                                       TEST(history_lasts_and_is_shared),
                                       TEST(the_start_up_file_yields_to_options),
                                       TEST(a_signal_leaves_the_terminal_as_it_was),
                                       TEST(an_ignored_signal_stays_ignored),
                                       TEST(ctrl_c_ends_an_unfinished_key_sequence),
                                       TEST(an_abandoned_edit_leaves_the_history_alone),
                                       TEST(completed_paths_read_back),
                                       TEST(a_dumb_terminal_gets_no_escapes),
                                       TEST(a_viewer_gets_the_users_locale)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
