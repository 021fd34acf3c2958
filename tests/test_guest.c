/* libspanlab inside a program with threads, signals and habits of its own. This file sees nothing
 * but spanlab.h, and CI runs it under ThreadSanitizer too. */
#include "api/spanlab.h"

#include <fcntl.h>
#include <locale.h>
#include <poll.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <cmocka.h>

enum { LETTERS = 1500000, ROUNDS = 6 };

/* Those are the one thing that sessions share. */
#define UNICODE_TABLES "/[é\\p{Greek}]/i"

/* The last result, if it is short. */
typedef struct {
    char text[256];
    bool has_svg;
    pthread_t thread;
} Heard;

static int hear(const spanlab_result *result, void *data) {
    Heard *heard = data;
    snprintf(heard->text, sizeof heard->text, "%s", spanlab_result_text(result, NULL));
    heard->has_svg = spanlab_result_svg(result, NULL) != NULL;
    heard->thread = pthread_self();
    return 0;
}

static bool says(spanlab_session *session, const char *commands, const char *part) {
    Heard heard = {.text = ""};
    return spanlab_run(session, commands, hear, &heard) == SPANLAB_OK &&
           strstr(heard.text, part) != NULL && pthread_equal(heard.thread, pthread_self());
}

/* How many mappings a walk gives; or UINT64_MAX if it fails, or if counting says otherwise. */
static uint64_t walk_all(spanlab_session *session, const char *expression, const char *text) {
    spanlab_spanner *spanner;
    spanlab_walk *walk;
    uint64_t counted = 0;
    uint64_t walked = 0;
    spanlab_compile(session, expression, &spanner);
    spanlab_count(spanner, text, strlen(text), &counted, NULL);
    spanlab_status status = spanlab_walk_start(spanner, text, strlen(text), &walk);
    while (status == SPANLAB_OK && (status = spanlab_walk_next(walk)) == SPANLAB_OK)
        walked++;
    spanlab_walk_free(walk);
    spanlab_spanner_free(spanner);
    return status == SPANLAB_END && walked == counted ? walked : UINT64_MAX;
}

/* A thread with a session. It must not assert, since cmocka's failures are not for threads. */
typedef struct {
    pthread_t thread;
    spanlab_session *session;
    const char *text;
    atomic_int rounds_begun; /* of the endless command */
    int wrong_line;          /* of the first expectation that was not met, or 0 */
} Worker;

static void expect(Worker *worker, bool met, int line) {
    if (!met && worker->wrong_line == 0)
        worker->wrong_line = line;
}
#define EXPECT(worker, condition) expect(worker, condition, __LINE__)

static int announce(const spanlab_result *result, void *data) {
    Worker *worker = data;
    if (spanlab_result_kind_of(result) == SPANLAB_RESULT_OTHER)
        worker->rounds_begun++;
    return 0;
}

/* Has no limits, and runs what only an interrupt can end. */
static void *be_interrupted(void *data) {
    static const char *const endless[] = {"echo \"go\"; let e = det([ab]* \"a\" [ab]{40})",
                                          "echo \"go\"; find x{.*} y{.*} > \"/dev/null\""};
    Worker *worker = data;
    spanlab_session *session = worker->session;
    EXPECT(worker, spanlab_set_document(session, worker->text, LETTERS) == SPANLAB_OK);
    EXPECT(worker,
           says(session, "set memory none; set format csv; let e = \"mine\"; print e", "mine"));
    EXPECT(worker, walk_all(session, UNICODE_TABLES, "É") == 1);
    for (int round = 0; round < ROUNDS; round++) {
        const spanlab_status status = spanlab_run(session, endless[round % 2], announce, worker);
        EXPECT(worker, status == SPANLAB_INTERRUPTED);
        EXPECT(worker, says(session, "print e", "\"mine\""));
    }
    return NULL;
}

/* Has a small budget, and work that must all come out right. */
static void *work_undisturbed(void *data) {
    Worker *worker = data;
    spanlab_session *session = worker->session;
    EXPECT(worker, spanlab_set_document(session, worker->text, LETTERS) == SPANLAB_OK);
    EXPECT(worker, walk_all(session, UNICODE_TABLES, "é") == 1);
    for (int round = 0; round < ROUNDS; round++) {
        EXPECT(worker,
               says(session, "set memory 200M; set threads 2; let e = x{\"ab\"}; print e", "ab"));
        EXPECT(worker, says(session, "count anywhere(e)", "1500\n"));
        EXPECT(worker, walk_all(session, "anywhere(e)", worker->text) == 1500);
        EXPECT(worker, says(session, "equiv e, x{/[a-b]b/}", "no"));
        EXPECT(worker, spanlab_run(session, "set memory 1M; let d = det([ab]* \"a\" [ab]{40})",
                                   NULL, NULL) == SPANLAB_LIMIT);
    }
    return NULL;
}

static void two_sessions_run_on_two_threads_and_a_third_interrupts_one(void **state) {
    static char text[LETTERS + 1];
    for (size_t i = 0; i < LETTERS; i++)
        text[i] = i % 1000 == 999 ? 'b' : 'a';
    Worker workers[2] = {{.session = spanlab_open(0), .text = text},
                         {.session = spanlab_open(0), .text = text}};
    assert_int_equal(pthread_create(&workers[0].thread, NULL, be_interrupted, &workers[0]), 0);
    assert_int_equal(pthread_create(&workers[1].thread, NULL, work_undisturbed, &workers[1]), 0);
    spanlab_status intruding = SPANLAB_MISUSE;
    for (int round = 0; round < ROUNDS; round++) {
        while (workers[0].rounds_begun == round)
            poll(NULL, 0, 1);
        poll(NULL, 0, 5 * round);
        if (intruding == SPANLAB_MISUSE)
            intruding = spanlab_run(workers[0].session, "unlet e", NULL, NULL);
        spanlab_interrupt(workers[0].session);
    }
    for (int i = 0; i < 2; i++) {
        pthread_join(workers[i].thread, NULL);
        spanlab_close(workers[i].session);
    }
    assert_int_equal(intruding, SPANLAB_MISUSE);
    assert_int_equal(workers[0].wrong_line, 0);
    assert_int_equal(workers[1].wrong_line, 0);
}

static void *nest_deeply(void *data) {
    enum { DEPTH = 1500 };
    static char expression[16 * DEPTH];
    size_t length = 0;
    for (int i = 0; i < DEPTH; i++)
        length += (size_t)sprintf(expression + length, "(\"\" ");
    length += (size_t)sprintf(expression + length, "x{\"a\"}");
    for (int i = 0; i < DEPTH; i++)
        length += (size_t)sprintf(expression + length, " | \"b\")?");
    static char command[sizeof expression + 100];
    sprintf(command, "doc \"a\"; count %s", expression);

    Worker *worker = data;
    EXPECT(worker, says(worker->session, command, "1\n"));
    EXPECT(worker, walk_all(worker->session, expression, "a") == 1);
    /* Here a walk fetches ahead, and these end before, at and after the edges of its batches. */
    for (size_t letters = 0; letters < 20; letters++)
        EXPECT(worker,
               walk_all(worker->session, "anywhere(x{.})", worker->text + 20 - letters) == letters);
    EXPECT(worker, walk_all(worker->session, "anywhere(x{.*} y{.*} z{.*})", worker->text) == 10626);
    return NULL;
}

static void a_small_stack_is_enough(void **state) {
    Worker worker = {.session = spanlab_open(0), .text = "aaaaaaaaaaaaaaaaaaaa"};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    assert_int_equal(pthread_attr_setstacksize(&attributes, 128 << 10), 0);
    assert_int_equal(pthread_create(&worker.thread, &attributes, nest_deeply, &worker), 0);
    pthread_join(worker.thread, NULL);
    pthread_attr_destroy(&attributes);
    spanlab_close(worker.session);
    assert_int_equal(worker.wrong_line, 0);
}

static void a_closed_pipe_raises_no_signal(void **state) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    close(ends[0]);
    signal(SIGPIPE, SIG_DFL);
    char command[100];
    snprintf(command, sizeof command, "echo \"a\" > \"/dev/fd/%d\"", ends[1]);
    spanlab_session *session = spanlab_open(0);
    assert_int_equal(spanlab_run(session, command, NULL, NULL), SPANLAB_ERROR);
    assert_non_null(strstr(spanlab_error(session), "nobody reads"));
    assert_true(says(session, "echo \"on\"", "on"));
    spanlab_close(session);
    close(ends[1]);
    sigset_t signals;
    assert_true(sigpending(&signals) == 0 && !sigismember(&signals, SIGPIPE));
    assert_true(pthread_sigmask(SIG_BLOCK, NULL, &signals) == 0 && !sigismember(&signals, SIGPIPE));
}

static bool draws(spanlab_session *session) {
    Heard heard = {.has_svg = false};
    return spanlab_run(session, "draw x{\"a\"}", hear, &heard) == SPANLAB_OK && heard.has_svg;
}

static void pictures_work_in_a_daemon(void **state) {
    signal(SIGCHLD, SIG_IGN);
    int streams[3];
    for (int fd = 0; fd < 3; fd++) {
        streams[fd] = fcntl(fd, F_DUPFD_CLOEXEC, 3);
        close(fd);
    }
    spanlab_session *session = spanlab_open(0);
    const bool drew = draws(session);
    spanlab_close(session);
    for (int fd = 0; fd < 3; fd++) {
        dup2(streams[fd], fd);
        close(streams[fd]);
    }
    signal(SIGCHLD, SIG_DFL);
    assert_true(drew);
}

static int print_half(const spanlab_result *result, void *text) {
    sprintf(text, "%.1f", 0.5);
    return 0;
}

/* `make check` builds the locale `comma` where there is a localedef. */
static void the_decimal_point_is_a_point_in_any_locale(void **state) {
    const bool has_comma = setlocale(LC_NUMERIC, "comma") != NULL;
    assert_true(has_comma || getenv("LOCPATH") == NULL);
    spanlab_session *session = spanlab_open(0);
    assert_true(says(session, "set timeout 90.5; set timeout", "90.5s"));
    assert_true(draws(session));
    assert_int_equal(walk_all(session, "x{.}", "a"), 1);
    char half[16];
    assert_int_equal(spanlab_run(session, "echo \"\"", print_half, half), SPANLAB_OK);
    spanlab_close(session);
    setlocale(LC_NUMERIC, "C");
    assert_string_equal(half, has_comma ? "0,5" : "0.5");
}

int main(void) {
    char helper[4096];
    snprintf(helper, sizeof helper, "%s/spanlab-graphviz", getenv("BUILD_DIR"));
    setenv("SPANLAB_GRAPHVIZ", helper, 1);
    char locales[4096];
    snprintf(locales, sizeof locales, "%s/tests/locales/comma/LC_NUMERIC", getenv("BUILD_DIR"));
    if (access(locales, R_OK) == 0) {
        snprintf(locales, sizeof locales, "%s/tests/locales", getenv("BUILD_DIR"));
        setenv("LOCPATH", locales, 1);
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(two_sessions_run_on_two_threads_and_a_third_interrupts_one),
        cmocka_unit_test(a_small_stack_is_enough), cmocka_unit_test(a_closed_pipe_raises_no_signal),
        cmocka_unit_test(pictures_work_in_a_daemon),
        cmocka_unit_test(the_decimal_point_is_a_point_in_any_locale)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
