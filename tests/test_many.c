/* Work that comes in many small pieces: definitions that grow, and one search through many inputs.
 */
#include "engine/cursors.h"
#include "session/growing.h"
#include "session/listers.h"
#include "support/harness.h"

#include "analysis/mistakes.h"
#include "command/warnings.h"

/* ---- Definitions that grow ---- */

/* The step has a %d for its number. */
static void grow(const char *first, const char *step, int steps) {
    Buffer script = {0};
    put(&script, textf("let d = %s\n", first));
    for (int i = 0; i < steps; i++) {
        const char *mark = strstr(step, "%d");
        put(&script, textf("let d = %.*s%d%s\n", (int)(mark - step), step, i, mark + 2));
    }
    const Ran ran = run_commands(buffer_text(&script));
    CHECK(ran.succeeded && *ran.errors == '\0', "%s", ran.errors);
}

static Soundness soundness_of(const char *name) {
    return definition_find(&session->definitions, name)->soundness;
}

static void chains_may_be_longer_than_trees_are_deep(void **state) {
    grow("x{\"w\"}", "d | x{\"w%d\"}", DEEPEST_TREE + 500);
    assert_int_equal(soundness_of("d"), PLAINLY_SOUND);
    assert_string_equal(output_of("doc \"w10499\"; count d; doc \"w\"; count d"), "1\n1\n");
    assert_string_equal(output_of("doc \"w10500\"; count d"), "0\n");
}

static void shortening_keeps_the_order(void **state) {
    enum { STEPS = 2100 };
    Buffer word = {0};
    for (int i = 0; i < STEPS; i++)
        put(&word, textf("%d,", i));
    grow("\"\"", "d \"%d,\"", STEPS);
    assert_string_equal(output_of(textf("doc \"%s\"; count d", buffer_text(&word))), "1\n");
    grow("y{\"1\"}", "x{\"%d\"} | d", STEPS);
    assert_string_equal(variable_name(spanner_of("d")->variables, 0), "x");
    assert_string_equal(output_of("doc \"2099\"; count first(d)"), "1\n");
    CHECK_HAS(output_of("set format csv; list first(d)"), "2099");
}

static void mistakes_in_a_new_part_are_still_told(void **state) {
    grow("/\\bw\\b/", "d | /\\bw%d\\b/", 50);
    assert_int_equal(soundness_of("d"), FOUND_SOUND);
    CHECK_HAS(run_commands("let e = d | x{\"a\"} x{\"b\"}").errors, "x can never be assigned");
    CHECK_HAS(run_commands("let e = e | \"c\"").errors, "x can never be assigned");
    CHECK_HAS(run_commands("let e = d \"c\"").errors, "unsatisfiable");
    grow("x{\"w\"}", "d \"%d\"", 50);
    CHECK_HAS(run_commands("let e = d x{\"a\"}").errors, "unsatisfiable");
    CHECK_HAS(run_commands("let e = d+").errors, "assigned only once");
}

/* A number below the bound, from the Lehmer generator. */
static size_t lehmer(uint64_t *seed, size_t bound) {
    *seed = *seed * 16807 % 2147483647;
    return (size_t)*seed % bound;
}

/* Definitions are made of earlier ones at random. The full search must agree with each short cut.
 */
static void short_cuts_hide_no_mistake(void **state) {
    static const char *const atoms[] = {"a",         "b",        "c",        "\"w\"",
                                        "\"\"",      "x{\"w\"}", "y{\"w\"}", "/\\b/",
                                        "[^\\s\\S]", "/(?=w)/",  "a",        "b"};
    static const char *const shapes[][3] = {{"", " | ", ""},  {"", " | ", ""},    {"", " ", ""},
                                            {"(", ")* ", ""}, {"x{", "} | ", ""}, {"", " (", ")?"}};
    uint64_t seed = 1;
    for (int round = 0; round < 1200; round++) {
        if (round % 6 == 0)
            output_of("let a = \"u\"; let b = x{\"v\"}; let c = /\\bw/");
        const char *name = atoms[lehmer(&seed, 3)];
        const char *const *shape = shapes[lehmer(&seed, COUNT_OF(shapes))];
        const char *left = atoms[lehmer(&seed, COUNT_OF(atoms))];
        const char *right = atoms[lehmer(&seed, COUNT_OF(atoms))];
        const char *command =
            textf("let %s = %s%s%s%s%s", name, shape[0], left, shape[1], right, shape[2]);
        const bool warned = strstr(run_commands(command).errors, "warning") != NULL;
        Warnings warnings = {0};
        find_mistakes(definition_find(&session->definitions, name)->spanner, &warnings);
        CHECK(warned == (warnings.count > 0), "round %d: %s", round, command);
    }
}

/* ---- Many inputs ---- */

static void put_row(const void *style, const Row *row, Buffer *out) {
    const Variables *variables = style;
    put(out, textf("%llu:", (unsigned long long)row->line));
    for (Var var = 0; var < variables_count(variables); var++)
        put(out, textf(" %lld-%lld", (long long)row->mapping.spans[var].start,
                       (long long)row->mapping.spans[var].end));
    put_char(out, '\n');
}

typedef enum { BY_LISTING, BY_CURSOR, BY_CURSOR_CUT_SHORT, BY_COUNTING } Way;

/* What a lister finds in the file `input`, in a region of its own. */
static const char *found_by(Lister *lister, Way way) {
    CollectedText found = {.region = region_child()};
    const Scratch scratch = scratch_begin();
    const Input input = {.reader = reader_open("input", (Decoding){0})};
    Buffer text = {0};
    if (way == BY_LISTING) {
        const Sink sink = {
            .format = put_row, .style = lister->variables, .write = collect_text, .data = &found};
        lister->list(lister, input, &sink);
    } else if (way == BY_COUNTING) {
        Natural total = {0};
        lister->count(lister, input, &total);
        put(&text, natural_text(&total));
    } else {
        Cursor *cursor = lister->open(lister, input);
        for (const Row *row; (row = cursor->next(cursor)) != NULL;) {
            put_row(lister->variables, row, &text);
            if (way == BY_CURSOR_CUT_SHORT)
                break;
        }
    }
    put_char(&text, '.');
    collect_text(&found, &text);
    region_enter(found.region);
    const char *result = buffer_text(&found.text);
    scratch_end(scratch);
    return result;
}

/* Its size is on either side of those at which a file is streamed, and makes a good sample. */
static void write_random_input(uint64_t *seed) {
    static const size_t sizes[] = {0, 1, 9, 60, 60, 400, 400, 2600};
    static const char *const pieces[] = {"a", "b", "ab=", " ", "\n", "12", "xyz", " ", "é"};
    const size_t size = sizes[lehmer(seed, COUNT_OF(sizes))];
    const size_t choices = COUNT_OF(pieces) - lehmer(seed, 2);
    Buffer text = {0};
    while (text.count < size)
        put(&text, pieces[lehmer(seed, choices)]);
    write_file("input", buffer_text(&text), text.count);
}

static void compare_with_fresh_listers(const char *expression, EngineOptions options,
                                       uint64_t *seed) {
    const Scratch scratch = scratch_begin();
    const Spanner *spanner = spanner_of(expression);
    Lister *fresh = spanner_lister(spanner, options);
    options.many_inputs = true;
    Lister *kept = spanner_lister(spanner, options);
    for (int input = 0; input < 24; input++) {
        write_random_input(seed);
        const Way way = input >= 18 ? BY_COUNTING : (Way)lehmer(seed, BY_COUNTING);
        CHECK(strcmp(found_by(kept, way), found_by(fresh, way)) == 0, "%s, input %d, way %d",
              expression, input, way);
    }
    scratch_end(scratch);
}

static void no_input_affects_the_next(void **state) {
    static const char *const expressions[] = {"anywhere(k{[ab]+} \"=\" v{[0-9]*})",
                                              "anywhere(/\\b!x{xyz}.{0,9}!y{12}/)",
                                              "x{.?} .* y{.?}",
                                              "longest(anywhere(x{[a-z]+}))",
                                              "each(pcre(/(\\w+)=(\\S*)/))",
                                              "each(pcre(/(?<=a)b|^|xyz(?=(\\d+))|$/))",
                                              "first(pcre(/(a*?)xyz12/))",
                                              "first(pcre(//))",
                                              "project(each(pcre(/(?<x>a)?b/)), x)"};
    uint64_t seed = 1;
    context_current()->tuning.block_bytes = 512;
    for (size_t i = 0; i < COUNT_OF(expressions); i++)
        for (size_t variant = 0; variant < 4; variant++) {
            const bool forces_prefilter = lehmer(&seed, 2) == 0;
            context_current()->tuning.prefilter =
                forces_prefilter ? PREFILTER_ALWAYS : PREFILTER_IF_USEFUL;
            const EngineOptions options = {.lines = variant % 2 == 1, .threads = 1 + variant / 2};
            compare_with_fresh_listers(expressions[i], options, &seed);
        }
}

/* The same text again adds no row to any table. */
static void caches_outlive_an_input(void **state) {
    write_file("input", "one ab=12 two", strlen("one ab=12 two"));
    static const char *const expressions[] = {"anywhere(k{[ab]+} \"=\")", "each(pcre(/(\\w+)=/))"};
    for (size_t i = 0; i < COUNT_OF(expressions); i++) {
        Lister *lister =
            spanner_lister(spanner_of(expressions[i]), (EngineOptions){.many_inputs = true});
        found_by(lister, BY_LISTING);
        const uint64_t made = lister->report->scan.configurations;
        assert_true(made > 0);
        found_by(lister, BY_CURSOR);
        found_by(lister, BY_LISTING);
        assert_int_equal(lister->report->scan.configurations, made);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(chains_may_be_longer_than_trees_are_deep),
        TEST(shortening_keeps_the_order),
        TEST(mistakes_in_a_new_part_are_still_told),
        TEST(short_cuts_hide_no_mistake),
        TEST(no_input_affects_the_next),
        TEST(caches_outlive_an_input),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
