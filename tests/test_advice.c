/* The advice under errors and notes is followed, and must lead where it says. */
#include "support/harness.h"

#include <glob.h>
#include <stdlib.h>

typedef struct {
    const char *slip;     /* commands that earn the advice */
    const char *advice;   /* a part of it */
    const char *followed; /* the commands as it has them */
    const char *result;   /* a part of what they print */
} Advice;

static const Advice table[] = {
    /* Commands and expressions. */
    {"list \"a\"", "set one with doc \"text\"", "doc \"text\"; count \"text\"", "1"},
    {"defs", "try let word = [a-z]+", "let word = [a-z]+; defs", "word"},
    {"e = \"a\"", "write let e = …", "let e = \"a\"; print e", "\"a\""},
    {"\"a\" x{.}", "try list, find, draw or print", "doc \"ab\"; list \"a\" x{.}", "(2,3)"},
    {"lsit \"a\"", "did you mean `list`?", "doc \"a\"; list x{.}", "(1,2)"},
    {"zzzzzz", "`help` lists the commands", "help", "trellis"},
    {"print zzzzzz(.)", "`help functions` lists them", "help functions", "anywhere"},
    {"is zzzzzz .", "`help classes` lists them", "help classes", "sequential"},
    {"set zzzzzz 1", "`set` lists them", "set", "memory"},
    {"print hello", "write \"hello\" for the word, or hello{…}",
     "doc \"hello\"; list hello{\"hello\"}", "(1,6)"},
    {"print anywhere (.)", "with no space before the bracket", "print anywhere(.)", ".*"},
    {"print a{.} = b{.}", "write \"=\"", "doc \"1=2\"; count a{.} \"=\" b{.}", "1"},
    {"load some.log", "write \"some.log\"",
     "echo \"x\" > \"some.log\"; load \"some.log\"; count .*", "1"},
    {"print \"\\d\"", "'single quotes' keep backslashes", "doc '\\d'; count \"\\\\d\"", "1"},
    {"print \\d+", "/^!x{\\d+}\\b/, or x{[\\d]+}", "doc \"42\"; count /^!x{\\d+}\\b/ | x{[\\d]+}",
     "1"},
    {"assert print .", "count E = N", "doc \"a\"; assert count . = 1; echo \"held\"", "held"},
    /* Operators. */
    {"doc \"a ab\"; find longest(/\\b!x{a.?}/)", "f(anywhere(E)) in place of anywhere(f(E))",
     "count longest(anywhere(/\\b!x{a.?}/))", "2"},
    {"print rule(x & x: det(\"a\"))", "formula(…) converts",
     "print rule(x & x: formula(det(\"a\")))", "x: \"a\""},
    {"print rename(x{.} y{.}, x, y)", "project one of them away",
     "doc \"ab\"; list rename(project(x{.} y{.}, x), x, y)", "\"a\" (1,2)"},
    {"print formula(join(x{\"ab\"} \"c\", \"a\" y{\"bc\"}))", "algebra(…) can express it",
     "print algebra(join(x{\"ab\"} \"c\", \"a\" y{\"bc\"}))", "join("},
    {"print dag(x{\"a\"})", "trees(…) turns a formula into rules", "print dag(trees(x{\"a\"}))",
     "rule("},
    /* Automata. */
    {"print automaton(final q)", "begin with `start q0; final q1`",
     "print automaton(start q0; final q1; q0 -> q1 : .)", "q0 -> q1"},
    {"print automaton(start p; p -> q : close)", "write `close x`, or use stack_automaton(…)",
     "doc \"\"; count stack_automaton(start o; final q; o -> p : open x; p -> q : close)", "1"},
    /* Regexes. */
    {"print /[:alpha:]/", "write [[:alpha:]]", "doc \"a\"; count /[[:alpha:]]/", "1"},
    {"print /[z-a]/", "write \\- for a hyphen", "doc \"-\"; count /[z\\-a]/", "1"},
    {"print /[\\w--\\d]/", "[^\\W\\d] is \\w without \\d",
     "doc \"a1_\"; count anywhere(x{/[^\\W\\d]/})", "2"},
    {"print /\\p{Zzz}/", "a script (\\p{Greek}) or a binary property (\\p{Alphabetic})",
     "doc \"aβ1c\"; count /\\p{L}\\p{Greek}\\p{Nd}\\p{Alphabetic}/", "1"},
    {"print /a)/", "write \\) for that letter", "doc \"a)\"; count /a\\)/", "1"},
    {"print /*a/", "write \\* for that letter", "doc \"*a\"; count /\\*a/", "1"},
    {"print /x{a}/", "write !x{…}, or \\{ for a brace", "doc \"ax{a}\"; count /!x{a}x\\{a}/", "1"},
    {"print /a/b/", "write \\/ for a slash", "doc \"a/b\"; count /a\\/b/", "1"},
    {"print /(?(?=c)a|b)/", "(?:(?=c)a|(?!c)b)", "doc \"b\"; count /(?:(?=c)a|(?!c)b)/", "1"},
    {"print /\\X/", "write (?>\\P{M}\\p{M}*)", "doc \"e\\u{301}\"; count /(?>\\P{M}\\p{M}*)/", "1"},
    {"print /\\b{start}/", "write \\b", "doc \"a\"; count /\\ba/", "1"},
    /* What `why` advises. */
    {"doc \"Ab\"; why \"ab\"", "as in /…/i", "why /ab/i", "yes"},
    {"doc \"a\\u{A0}b\"; why \"a b\"", "[\\p{Zs}] matches any", "why \"a\" [\\p{Zs}] \"b\"", "yes"},
    {"doc \"a\\r\\n\"; why \"a\\n\"", "allow \"\\r\"?", "why \"a\" \"\\r\"? \"\\n\"", "yes"},
    {"doc \"e\\u{301}!\"; why \"e!\"", "allow [\\p{M}]*", "why \"e\" [\\p{M}]* \"!\"", "yes"},
    {"doc \"a\\nfoo\"; why anywhere(/^foo/)", "with flag m it would", "why anywhere(/^foo/m)",
     "yes"},
    {"doc \"foo\\nb\"; why anywhere(pcre(/^foo$/))",
     "$ does not hold at position 4, but with flag m", "why anywhere(pcre(/^foo$/m))", "yes"},
    {"doc \"a\\nb\"; set lines on; why \"a\"", "add `, @line=2`", "why \"a\", @line=2",
     "found \"b\""},
    /* Stepping and paging. */
    {"step", "start with `debug E`, `run E` or `steps det(E)`",
     "doc \"a\"; debug .; run .; steps det(.); step", "step 2"},
    {"next", "start one with `list` or `find`", "set page 1; doc \"ab\"; find x{.}; next", "(2,3)"},
    {"doc \"a\"; run x{\"b\"}, x=(1,2)", "`why` with the same arguments", "why x{\"b\"}, x=(1,2)",
     "expected \"b\""},
    {"doc \"a\"; debug x{.}, x=(1,2)", "`run` follows one", "run x{.}, x=(1,2)",
     "can still accept"},
    {"doc \"a\"; debug . | .; choose 1", "`run E` follows", "run . | .; choose 2", "transition 1"},
    {"steps det(\"ab\"); break at 1", "`goto N` goes to a step", "goto 2", "step 2"},
    {"doc \"a\"; debug .; break at 2; break clear 2", "`break` lists them", "break", "at 2"},
    {"doc \"a\\nb\"; set lines on; debug .", "add `, @line=N`", "debug ., @line=2", "document  b"},
    /* Limits. */
    {"set memory 1M; print det([ab]* \"a\" [ab]{13}) > \"out\"", "`set memory 8G`",
     "set memory 8G; is deterministic det([ab]* \"a\" [ab]{13})", "yes"},
    /* The tutorial. */
    {"hint", "`tutorial` starts or resumes", "tutorial; hint", "capture"},
};

static bool leads_where_it_says(const Advice *row) {
    const Ran slip = run_commands(row->slip);
    const char *said = textf("%s%s", slip.out, slip.errors);
    if (strstr(said, row->advice) == NULL) {
        print_error("%s does not advise %s:\n%s", row->slip, row->advice, said);
        return false;
    }
    const Ran mended = run_commands(row->followed);
    if (mended.succeeded && strstr(mended.out, row->result) != NULL)
        return true;
    print_error("%s gives:\n%s%s", row->followed, mended.out, mended.errors);
    return false;
}

static void advice_leads_where_it_says(void **state) {
    int misleading = 0;
    for (size_t i = 0; i < COUNT_OF(table); i++) {
        if (!leads_where_it_says(&table[i]))
            misleading++;
        harness_end(state); /* each row has a fresh session */
        harness_begin(state);
    }
    assert_int_equal(misleading, 0);
}

/* The word at the start of a text. */
static const char *word_at(const char *text) {
    return text_copy(text, strspn(text, "abcdefghijklmnopqrstuvwxyz_"));
}

static void check_mentions(const char *path, const char *line) {
    for (const char *at = line; (at = strstr(at, "`set ")) != NULL; at++) {
        const char *name = word_at(at + strlen("`set "));
        CHECK(*name == '\0' || run_commands(textf("set %s", name)).succeeded, "%s: %s", path, line);
    }
    for (const char *at = line; (at = strstr(at, "`help ")) != NULL; at++) {
        const char *topic = word_at(at + strlen("`help "));
        CHECK(run_commands(textf("help %s", topic)).succeeded, "%s: %s", path, line);
    }
    for (const char *at = line; (at = strstr(at, "(…)")) != NULL; at++) {
        const char *name = at;
        while (name > line && ((name[-1] >= 'a' && name[-1] <= 'z') || name[-1] == '_'))
            name--;
        if (name > line && name[-1] == '\\') /* the n of \n, or a conversion */
            name++;
        const bool is_named = name < at && name[-1] != '%';
        const char *errors =
            is_named ? run_commands(textf("print %s(.)", word_at(name))).errors : "";
        CHECK(strstr(errors, "unknown function") == NULL, "%s: %s", path, line);
    }
}

/* This covers the advice that no row above does: what it names must at least exist. */
static void every_setting_topic_and_function_in_a_message_exists(void **state) {
    glob_t files;
    assert_int_equal(glob(textf("%s/src/*/*.c", getenv("SOURCE_DIR")), 0, NULL, &files), 0);
    Names paths = {0};
    for (size_t i = 0; i < files.gl_pathc; i++)
        PUSH(paths, textf("%s", files.gl_pathv[i]));
    globfree(&files);
    size_t messages = 0;
    EACH (path, paths)
        for (const char *at = read_file(*path); *at != '\0'; at += strcspn(at, "\n") + 1) {
            const char *line = text_copy(at, strcspn(at, "\n"));
            const char *code = line + strspn(line, " ");
            if (*code == '*' || strstr(line, "/*") != NULL || strchr(line, '"') == NULL)
                continue;
            check_mentions(*path, strchr(line, '"'));
            messages++;
        }
    assert_true(messages > 1000);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(advice_leads_where_it_says),
                                       TEST(every_setting_topic_and_function_in_a_message_exists)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
