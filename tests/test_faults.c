/* Whatever goes wrong, nothing is lost. */
#include "support/harness.h"

#include "session/script.h"

#include <dirent.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const char world[] = "let w = [a-c]+; let e = x{w} (\" \" y{w})?; let r = rule(x y & x: "
                            "\"a\"); doc \"ab é\\nc a\"; set page 2";

/* Between them these reach every folder of src/ but repl/; each gives the same output again. */
static const struct {
    const char *before, *command;
} trials[] = {
    {"", "let e = e \"é\" /\\b\\p{Lu}?/i"},
    {"", "let d = det(e) ⋈ x{.*}"},
    {"", "unlet w"},
    {"", "load \"sample\""},
    {"", "find e"},
    {"find x{.}", "next"},
    {"set format csv; set page 0; set lines on", "find e"},
    {"set engine paper; set sort on", "list x{.*} y{\"a\"}"},
    {"", "count anywhere(x{y{.}} | y{x{.}})"},
    {"", "print formula(longest(x{\"a\"*} .*))"},
    {"", "print dag(rule(x & x: y & y: x))"},
    {"", "equiv r, x{\"a\"} y{.+}"},
    {"", "count anywhere(/(?<=a.)(?=(?<x>.))/)"},
    {"", "sat first(pcre('(a)+'))"},
    {"debug first(/(?<!ab)(?<x>.)/)", "step 2"},
    {"", "info x{\"a\"}"},
    {"", "why anywhere(\"b\" e)"},
    {"debug .* e .*", "step 3"},
    {"run .* e .*", "step 5"},
    {"steps det(e)", "step"},
    {"set alphabet \"ab\"", "words complement(textbook('a+b')), 3"},
    {"steps min(intersect(\"a\"*, .))", "step"},
    {"draw \"a\" > \"a.jff\"", "let j = import(\"a.jff\")"},
    {"", "trellis x{.*}"},
    {"", "dot e > \"kept\""},
    {"", "save \"kept\""},
    {"", "set format jsonl"},
};

static size_t entries_in(const char *path) {
    DIR *directory = opendir(path);
    size_t count = 0;
    while (directory != NULL && readdir(directory) != NULL)
        count++;
    if (directory != NULL)
        closedir(directory);
    return count;
}

static void set_scene(const char *before) {
    session->settings = settings_default();
    output_of(textf("%s\n%s", world, before));
    write_file("kept", "old", 3);
}

static const char *state_of_world(void) {
    const Settings settings = session->settings;
    session->settings.format = FORMAT_TABLE;
    const char *seen = output_of("defs; doc; print e");
    session->settings = settings;
    return textf("%s%s%u", seen, read_file("kept"), settings.format);
}

typedef struct {
    const char *command;
    bool succeeded;
} Attempt;

static void run_attempt(void *context) {
    Attempt *attempt = context;
    attempt->succeeded = session_run_text(session, NULL, attempt->command);
}

/* The rest of the line of `info` with this label, between spaces and without its commas. */
static const char *fact(const char *text, const char *label) {
    const char *line = strstr(text, textf("\n  %s  ", label));
    if (line == NULL)
        return "";
    line += strlen("\n  ") + strlen(label);
    char *words = textf("%.*s ", (int)strcspn(line, "\n"), line);
    for (char *comma; (comma = strchr(words, ',')) != NULL;)
        *comma = ' ';
    return words;
}

/* `info` may leave a question open if it says so, but what it does claim must be true. */
static bool admits_knowing_less(const char *out, const char *expected) {
    static const char *const labels[] = {"is", "is not", "always set", "sometimes set",
                                         "never set"};
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        const char *claims = fact(out, labels[i]);
        for (size_t length; *(claims += strspn(claims, " ")) != '\0'; claims += length) {
            length = strcspn(claims, " ");
            if (strstr(fact(expected, labels[i]), textf(" %.*s ", (int)length, claims)) == NULL)
                return false;
        }
    }
    return text_starts_with(out, "  kind ") &&
           (strstr(out, "undecided") != NULL || strstr(out, "beyond the budget") != NULL);
}

/* A failed `equiv` may give up on the document's lines if it says so, but not on its witness. */
static bool admits_comparing_less(const char *out, const char *expected) {
    const char *admission = strstr(out, "not all lines of the document could be compared");
    return admission != NULL && text_starts_with(out, "no\n") &&
           text_starts_with(expected, text_copy(out, (size_t)(admission - out)));
}

/* Arms the fault for the Nth chance, for every N that the command comes to. */
static void try_every_fault(const char *before, const char *command, uint64_t (*arm)(uint64_t)) {
    set_scene(before);
    const char *expected = output_of(command);
    const char *world_after = state_of_world();
    for (uint64_t nth = 1, left = 0; left == 0;
         nth += rounds(100) > 50 ? 1 : 1 + (uint64_t)below(20)) {
        const Scratch scratch = scratch_begin();
        set_scene(before);
        const char *world_before = state_of_world();
        const size_t descriptors = entries_in("/dev/fd");
        const size_t files = entries_in(".");
        Attempt attempt = {command, false};
        Fault fault;
        arm(nth);
        const bool reached_the_command = protect(run_attempt, &attempt, &fault);
        left = arm(0);
        const bool interrupt_is_known = task_take_interrupt() || session->interrupted;
        session->interrupted = false;
        const Ran ran = take_output(attempt.succeeded);
        CHECK(entries_in("/dev/fd") == descriptors && entries_in(".") == files,
              "%s, stopped at %d, left a file", command, (int)nth);
        CHECK(interrupt_is_known || left > 0 || arm != task_interrupt_at_poll,
              "%s loses an interrupt at %d", command, (int)nth);
        if (ran.succeeded) {
            /* The fault was swallowed, as by a fallback, or never came. The result stays right. */
            CHECK(text_equal(ran.out, expected) || admits_knowing_less(ran.out, expected) ||
                      admits_comparing_less(ran.out, expected),
                  "%s, with a fault at %d, gives\n%s", command, (int)nth, ran.out);
            CHECK(text_equal(state_of_world(), world_after),
                  "%s, with a fault at %d, has another effect", command, (int)nth);
        } else {
            CHECK(!reached_the_command || strstr(ran.errors, "error: ") != NULL,
                  "%s, stopped at %d, does not say so", command, (int)nth);
            CHECK(left == 0, "%s fails by itself: %s", command, ran.errors);
            CHECK(text_equal(state_of_world(), world_before),
                  "%s, stopped at %d, changed the session", command, (int)nth);
            /* A page that was cut short goes on after the rows that it did show. */
            const char *again = output_of(command);
            CHECK(text_equal(again, expected) || (text_equal(command, "next") && *ran.out != '\0'),
                  "%s, stopped at %d, then gives\n%s", command, (int)nth, again);
        }
        scratch_end(scratch);
    }
}

static void try_all_trials(uint64_t (*arm)(uint64_t)) {
    write_file("sample",
               "\xFF\xFE"
               "a\0\r\0\n\0",
               8);
    for (size_t i = 0; i < COUNT_OF(trials); i++)
        try_every_fault(trials[i].before, trials[i].command, arm);
    session->context->tuning.block_bytes = 1;
    session->context->tuning.prefilter = PREFILTER_ALWAYS;
    try_every_fault("set threads 2; set format jsonl; set page 0", "find x{\"a\"}", arm);
}

static void every_allocation_may_fail(void **state) {
    try_all_trials(memory_fail_at_allocation);
}

static void every_poll_may_be_an_interrupt(void **state) {
    try_all_trials(task_interrupt_at_poll);
    try_every_fault("", "draw \"a\"", task_interrupt_at_poll);
}

static const char *many(const char *before, const char *part, size_t count, const char *after) {
    Buffer text = {0};
    put(&text, before);
    put_repeated(&text, part, count);
    put(&text, after);
    return buffer_text(&text);
}

static void what_people_bring_is_within_the_limits(void **state) {
    assert_string_equal(output_of(many(many("doc \"a\"; count ", "(\"\" ", 1500, "x{\"a\"}"),
                                       " | \"b\")?", 1500, "")),
                        "1\n");
    assert_string_equal(output_of(many(many("count /", "(", 1500, "a"), ")*", 1500, "/")), "1\n");
    output_of(many("doc \"", "a", 100000, "\""));
    assert_string_equal(output_of("count x{\"a\"{100000}}; count x{.{0,100000}} .*"),
                        "1\n100001\n");
    assert_string_equal(
        output_of("count \"a\"{99999} (\"a\"?){100000}; count \"a\"{99999} (\"a\"*){100000}"),
        "1\n1\n");
    assert_string_equal(output_of(many("count ", "[ab] ", 100000, "")), "1\n");
    assert_string_equal(output_of(many("count \"a\"*", " | \"b\"", 100000, "")), "1\n");
    Buffer variables = {0};
    for (int i = 0; i < 1000; i++)
        putf(&variables, " v%d{\"a\"{100}}", i);
    assert_string_equal(output_of(textf("count %s", buffer_text(&variables))), "1\n");
}

static void beyond_a_limit_the_refusal_is_short(void **state) {
    const char *const cases[][2] = {
        {many("print ", "(", 200000, ""), "nested more than 2000 deep"},
        {many("print /", "(", 200000, "/"), "nested more than 2000 deep"},
        {many("print \"a\"", "*", 200000, ""), "operators deep"},
        {"count ((\"a\"{1000}){1000}){1000}", "memory budget"},
        {"print \"a\"{99999999999999999999}", "at most 1000000"},
        {"set memory 20M; let d = det([ab]* \"a\" [ab]{40})", " states\n"},
        {"set memory 2M; sat minus(.*, [ab]* \"a\" [ab]{40})", "undecided"},
        {"set memory 1G; set timeout 50ms; let d = det([ab]* \"a\" [ab]{40})",
         "`set timeout` lifts it"},
        {"set format csv; list anywhere(x{.*} y{.*} z{.*}) > \"/dev/null\"", "cut short"},
        {many("set timeout none; let e = \"a\"\n", "let e = e e\n", 60, ""),
         "the limit is 4000000"}};
    output_of(many("let kept = \"k\"; doc \"", "a", 2000, "\""));
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Ran ran = run_commands(cases[i][0]);
        assert_false(ran.succeeded);
        CHECK_HAS(ran.errors, cases[i][1]);
        assert_true(strlen(ran.errors) < 600);
    }
    assert_string_equal(output_of("print kept"), "\"k\"\n");
}

static const char *everything(void) {
    return output_of("defs; set; doc; print b; print c; print m; print d");
}

static void save_restores_everything(void **state) {
    write_file(
        "m.dot",
        "digraph { s [shape=point]; q [shape=doublecircle]; s -> p; p -> q [label=\"a, [0-9]\"] }",
        87);
    output_of(
        "let a = \"1\"; let b = x{a} # the first\nlet a = (\"2\" # the second\n | a); let c = a b; "
        "unlet a\n"
        "let det = \"3\"; let d = det (det); unlet det; let d = det(d); let m = import(\"m.dot\")\n"
        "doc \"é\\r\\n\\x00\\\"\\n\\u{202E}\"; set offsets bytes; set page 7; set timeout 1.5; set "
        "memory 70M; set encoding \"koi8-r\"");
    const char *before = everything();
    output_of("save \"work.span\"; unlet b; unlet c; unlet d; unlet m; doc \"\"; set page 1; set "
              "encoding utf-16");
    assert_int_equal(unlink("m.dot"), 0);
    output_of("source \"work.span\"");
    assert_string_equal(everything(), before);
    write_file("later.span", "# spanlab session, format 2\n", 28);
    CHECK_HAS(run_commands("source \"later.span\"").errors, "later spanlab");
}

static void stored_files_of_format_1_open(void **state) {
    const char *fixtures = textf("%s/tests/fixtures", getenv("SOURCE_DIR"));
    const Ran ran = run_commands(textf(
        "source \"%s/format-1.span\"\nassert count seller = 2; assert equiv old, x{[^,\\n]*}\n"
        "assert equiv import(\"%s/format-1.dot\"), seller; assert equiv "
        "import(\"%s/format-1-rule.dot\"), both",
        fixtures, fixtures, fixtures));
    assert_string_equal(ran.errors, "");
    assert_int_equal(session->settings.offsets, OFFSETS_CHARS);
}

static void a_failed_write_leaves_the_old_file(void **state) {
    output_of(many("doc \"", "a", 3000, "\""));
    write_file("out.csv", "old", 3);
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){2000, usual.rlim_max});
    const Ran ran[] = {run_commands("find x{.} > \"out.csv\""), run_commands("save \"out.csv\"")};
    setrlimit(RLIMIT_FSIZE, &usual);
    CHECK_HAS(ran[0].errors, "cannot write out.csv");
    CHECK_HAS(ran[1].errors, "cannot write out.csv");
    assert_string_equal(read_file("out.csv"), "old");
    CHECK_HAS(run_commands("echo \"a\" > \"/dev/full\"").errors, "No space left");
    CHECK_HAS(run_commands("echo \"a\" > \"missing/file\"").errors, "No such file");
    struct stat status;
    assert_true(stat("/dev/full", &status) == 0 && S_ISCHR(status.st_mode));
    assert_true(symlink("out.csv", "link") == 0 && chmod("out.csv", 0640) == 0);
    output_of("echo \"new\" > \"link\"");
    assert_string_equal(read_file("out.csv"), "new\n");
    assert_true(stat("out.csv", &status) == 0 && (status.st_mode & 0777) == 0640);
}

static void trouble_outside_costs_one_command(void **state) {
    write_file("text", "abc", 3);
    output_of("load \"text\"; let e = x{.*}");
    assert_int_equal(truncate("text", 0), 0);
    assert_string_equal(output_of("count anywhere(x{.})"), "3\n");
    write_file("self.span", "source \"./self.span\"", 20);
    CHECK_HAS(run_commands("source \"self.span\"").errors, "cannot source itself");
    static const char *const helpers[][2] = {{"kill -SEGV $$", "crashed"},
                                             {"echo nonsense", "cannot be read"},
                                             {"exit 3", "failed"},
                                             {"sleep 60", "time limit"}};
    setenv("SPANLAB_GRAPHVIZ", "./helper", 1);
    CHECK_HAS(run_commands("draw e > \"e.svg\"").errors, "cannot start the Graphviz helper");
    for (size_t i = 0; i < COUNT_OF(helpers); i++) {
        const char *script = textf("#!/bin/sh\n%s\n", helpers[i][0]);
        write_file("helper", script, strlen(script));
        chmod("helper", 0700);
        CHECK_HAS(
            run_commands(textf("set timeout %s; draw e > \"e.svg\"", i == 3 ? "100ms" : "none"))
                .errors,
            helpers[i][1]);
    }
    unsetenv("SPANLAB_GRAPHVIZ");
    assert_int_not_equal(access("e.svg", F_OK), 0);
    output_of("set timeout none; draw e > \"$(touch x); y.svg\"");
    assert_true(access("$(touch x); y.svg", F_OK) == 0 && access("x", F_OK) != 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(every_allocation_may_fail),
                                       TEST(every_poll_may_be_an_interrupt),
                                       TEST(what_people_bring_is_within_the_limits),
                                       TEST(beyond_a_limit_the_refusal_is_short),
                                       TEST(save_restores_everything),
                                       TEST(stored_files_of_format_1_open),
                                       TEST(a_failed_write_leaves_the_old_file),
                                       TEST(trouble_outside_costs_one_command)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
