/* What stands in for the system's extensions does what they do, in a build with either. */
#include "support/harness.h"

#include "base/file.h"
#include "base/portable.h"
#include "base/process.h"
#include "base/thread.h"

#include <fcntl.h>
#include <pwd.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

static const char *word_over(const char *letters, int longest) {
    Buffer word = {0};
    for (int left = below(longest + 1); left > 0; left--)
        put_char(&word, letters[below((int)strlen(letters))]);
    return buffer_text(&word);
}

static void searches_find_the_right_place(void **state) {
    for (int round = 0; round < 5000; round++) {
        const char *text = word_over("aAb\xFF", 12);
        const char *needle = word_over("aAb\xFF", 3);
        const size_t count = strlen(text);
        assert_ptr_equal(portable_memrchr(text, '\xFF', count), strrchr(text, '\xFF'));
        assert_ptr_equal(portable_memmem(text, count, needle, strlen(needle)),
                         strstr(text, needle));
        const char *first = NULL;
        for (size_t i = count + 1; i > 0; i--)
            if (strncasecmp(text + i - 1, needle, strlen(needle)) == 0)
                first = text + i - 1;
        assert_ptr_equal(portable_strcasestr(text, needle), first);
    }
}

static void names_are_in_version_order(void **state) {
    static const char *const names[] = {"",   "q",   "q000", "q00", "q01", "q010", "q09", "q0",
                                        "q1", "q1a", "q9",   "q10", "qa",  "r2",   "é"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        for (size_t j = 0; j < COUNT_OF(names); j++)
            CHECK(COMPARE(names_compare(names[i], names[j]), 0) == COMPARE(i, j), "%s and %s",
                  names[i], names[j]);
#ifdef __GLIBC__
    for (int round = 0; round < 100000; round++) {
        const char *start = word_over("0012a.", 3);
        const char *left = textf("%s%s", start, word_over("0012a.", 4));
        const char *right = textf("%s%s", start, word_over("0012a.", 4));
        CHECK(COMPARE(names_compare(left, right), 0) == COMPARE(strverscmp(left, right), 0),
              "%s and %s", left, right);
    }
#endif
}

static void look_around(void *data) {
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    volatile char deep[THREAD_STACK_BYTES / 4];
    deep[0] = 1;
    *(bool *)data = sigismember(&blocked, SIGPIPE) && sigismember(&blocked, SIGINT) && deep[0] == 1;
}

static void a_thread_has_a_large_stack_and_no_signals(void **state) {
    bool as_promised = false;
    Thread thread;
    assert_true(thread_start(&thread, THREAD_BESIDE, look_around, &as_promised));
    thread_join(&thread);
    assert_true(as_promised);
    sigset_t blocked;
    pthread_sigmask(SIG_BLOCK, NULL, &blocked);
    assert_false(sigismember(&blocked, SIGINT));
}

static void a_child_gets_the_environment_and_only_its_streams(void **state) {
    int ends[2];
    assert_true(portable_socketpair(ends));
    for (int i = 0; i < 2; i++) {
        assert_int_equal(fcntl(ends[i], F_GETFD), FD_CLOEXEC);
        close(ends[i]);
    }
    Buffer input = {0};
    put_repeated(&input, "more than a socket holds\n", 100000);
    setenv("GREETING", "hello", 1);
    ProcessResult result = process_run(
        (const char *const[]){"sh", "-c", "cat; echo $GREETING >&2; exit 3", NULL}, &input, 60);
    assert_true(result.outcome == PROCESS_EXITED && result.code == 3);
    assert_true(text_equal(buffer_text(&result.output), buffer_text(&input)));
    assert_string_equal(buffer_text(&result.errors), "hello\n");
}

static void only_our_own_children_are_waited_for(void **state) {
    const pid_t other = fork();
    if (other == 0)
        _exit(7);
    siginfo_t ended;
    assert_int_equal(waitid(P_PID, (id_t)other, &ended, WEXITED | WNOWAIT), 0);
    const char *const viewer[] = {"true", NULL};
    assert_int_equal(process_launch(viewer), 0);
    pid_t first = 0;
    for (size_t i = 0; i < COUNT_OF(session->context->launched); i++)
        first = MAX(first, session->context->launched[i]);
    assert_int_equal(waitid(P_PID, (id_t)first, &ended, WEXITED | WNOWAIT), 0);
    assert_int_equal(process_launch(viewer), 0);
    int status;
    assert_int_equal(waitpid(first, &status, WNOHANG), -1); /* it is no zombie any more */
    assert_int_equal(waitpid(other, &status, 0), other);
    assert_int_equal(WEXITSTATUS(status), 7);
}

static void a_tilde_is_a_home(void **state) {
    assert_string_equal(path_expand("~/a"), textf("%s/a", getenv("HOME")));
    assert_string_equal(path_expand("~no such user/a"), "~no such user/a");
    const struct passwd *root = getpwuid(0);
    CHECK(root != NULL, "there is no user 0");
    const char *name = textf("%s", root->pw_name);
    const char *home = textf("%s", root->pw_dir);
    assert_string_equal(path_expand(textf("~%s/a", name)), textf("%s/a", home));
    /* The record that getpwnam() returns belongs to the surrounding program. */
    root = getpwnam(name);
    path_expand("~nobody");
    assert_true(root != NULL && root->pw_uid == 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(searches_find_the_right_place),
                                       TEST(names_are_in_version_order),
                                       TEST(a_thread_has_a_large_stack_and_no_signals),
                                       TEST(a_child_gets_the_environment_and_only_its_streams),
                                       TEST(only_our_own_children_are_waited_for),
                                       TEST(a_tilde_is_a_home)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
