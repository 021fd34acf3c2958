/* Pictures and slides say what the automaton does, and fit. None of this needs TeX or a browser. */
#include "support/harness.h"

#include "debug/open_variables.h"
#include "picture/diagram.h"
#include "picture/grid.h"
#include "picture/layout.h"
#include "text/spelling.h"

#include <stdio.h>
#include <stdlib.h>

#define SELLER                                                                                     \
    "let field = [^,\\n]*\n"                                                                       \
    "let core = \"Seller: \" x{field} \",\" field (\", \" y{[^\\n]*} | \"\") \"\\n\"\n"            \
    "let seller = .* core .*\n"                                                                    \
    "let abb = (\"a\" | \"b\")* \"abb\"\n"

static const Diagram *summarised(const Automaton *automaton) {
    return automaton_diagram(automaton, (DiagramOptions){.summarise = true});
}

/* ---- The legend ---- */

/* Whether a label of a picture, such as `a`, `[^ab]` or `Σ`, has one of the letters a to z. */
static bool label_reads(const char *label, char letter) {
    if (label[0] != '[')
        return text_equal(label, "Σ") || text_equal(label, "else") ||

               strstr(textf(", %s,", label), textf(" %c,", letter)) != NULL;
    bool listed = false;
    for (const char *at = label; *at != '\0'; at++)
        listed |= *at == letter || (*at == '-' && at[-1] < letter && letter < at[1]);
    return listed != (label[1] == '^');
}

static bool lists_state(const char *states, unsigned state) {
    for (const char *at = states; *at != '\0'; at += strspn(at, ", ")) {
        unsigned first;
        unsigned last;
        if (sscanf(at, "%u–%u", &first, &last) == 1)
            last = first;
        if (first <= state && state <= last)
            return true;
        at += strcspn(at, ",");
    }
    return false;
}

/* Where a reader of the picture goes, as a bit for each state. */
static uint64_t targets_read(const Diagram *diagram, uint32_t state, char letter) {
    uint64_t targets = 0;
    EACH (edge, diagram->edges)
        if (!edge->implied && edge->from == state && label_reads(edge->label, letter))
            targets |= (uint64_t)1 << edge->to;
    EACH (line, diagram->legend) {
        if (targets != 0 || !lists_state(line->states, state))
            continue;
        char label[64];
        unsigned target;
        if (sscanf(line->rule, "otherwise → %u", &target) == 1)
            return (uint64_t)1 << target;
        for (const char *at = strchr(line->rule, ':'); at != NULL; at = strchr(at + 1, ','))
            if (sscanf(at + 1, " %63s → %u", label, &target) == 2 && label_reads(label, letter))
                return (uint64_t)1 << target;
    }
    return targets;
}

static const char *quoted_word(void) {
    Buffer word = {0};
    for (int length = 2 + below(6); length > 0; length--)
        put_char(&word, "abcd"[below(4)]);
    return quoted(buffer_text(&word));
}

static const char *random_search(void) {
    static const char *const gaps[] = {".*", "[a-d]*", "[^d]*", "", ".?"};
    const char *body = textf("%s (%s | %s) %s %s", gaps[below(3)], quoted_word(),
                             below(2) ? quoted_word() : "\"d\"", gaps[below(COUNT_OF(gaps))],
                             below(2) ? quoted_word() : textf("x{%s}", quoted_word()));
    return textf("%s(%s)", below(2) ? "det" : "min", body);
}

static void the_legend_and_the_arrows_give_every_transition(void **state) {
    int legends = 0;
    for (int round = 0; round < rounds(800); round++) {
        const Scratch scratch = scratch_begin();
        const char *text = random_search();
        const Automaton *automaton = spanner_shown(spanner_of(text));
        const Diagram *diagram = summarised(automaton);
        legends += diagram->legend.count > 0;
        for (State from = 0; from < automaton->state_count && automaton->state_count <= 64; from++)
            for (const char *letter = "abcdz"; *letter != '\0'; letter++) {
                uint64_t targets = 0;
                EACH_EDGE (edge, automaton, from)
                    if (edge_reads(edge, (Letter)*letter))
                        targets |= (uint64_t)1 << edge->to;
                CHECK(targets_read(diagram, from, *letter) == targets, "%s: state %u on %c", text,
                      from, *letter);
            }
        scratch_end(scratch);
    }
    assert_true(legends > rounds(800) / 4);
}

static void a_search_is_summarised_unless_all_arrows_are_wanted(void **state) {
    output_of(SELLER "draw det(seller) > \"a.svg\"; draw det(seller) > \"a.dot\"");
    CHECK_HAS(read_file("a.svg"), ">otherwise: S → 2, else → 1<");
    CHECK_HAS(output_of("draw min(seller)"), "in 1–8, otherwise: S → 1, else → 0\n");
    output_of(
        "assert equiv seller, import(\"a.dot\"); set arrows all; draw det(seller) > \"a.svg\"");
    assert_false(session->assertion_failed);
    assert_null(strstr(read_file("a.svg"), "otherwise"));
    CHECK_HAS(read_file("a.svg"), ">[^Se]<");
    assert_null(strstr(output_of("draw min(.* \"Seller\")"), "otherwise"));
}

/* ---- Layouts ---- */

static void check_layout(const Diagram *diagram, const Layout *layout, const char *text) {
    const Box bounds = box_grown(layout->bounds, 0.01);
    const double slack = 0.25 * layout->theme.radius;
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const Box box = node_box(&layout->nodes[i]);
        assert_true(box_width(box_union(bounds, box)) == box_width(bounds) &&
                    box_height(box_union(bounds, box)) == box_height(bounds));
        for (size_t k = 0; k < i; k++)
            CHECK(!boxes_overlap(box_grown(box, -slack), node_box(&layout->nodes[k])),
                  "%s: states %zu and %zu overlap", text, i, k);
    }
    PointList samples = {0};
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        const PlacedEdge *placed = &layout->edges[i];
        CHECK(fabs(node_distance(&layout->nodes[edge->from], placed->curve.at[0])) < 2 * slack &&
                  (edge->implied ||
                   fabs(node_distance(&layout->nodes[edge->to], placed->tip)) < 2 * slack),
              "%s: arrow %zu does not join its states", text, i);
        curve_sample(&placed->curve, 2, &samples);
        double to_label = INFINITY;
        const Box label = label_box(diagram, layout, i);
        EACH (sample, samples) {
            for (size_t node = 0; node < diagram->nodes.count; node++)
                CHECK(node_distance(&layout->nodes[node], *sample) > -slack,
                      "%s: arrow %zu runs through state %zu", text, i, node);
            to_label = MIN(to_label, point_distance(*sample, box_centre(label)));
        }
        CHECK(edge->implied || to_label < box_width(label) / 2 + 2 * layout->theme.label.size,
              "%s: label %zu is far from its arrow", text, i);
    }
}

static void arrows_join_their_states_in_every_folding(void **state) {
    const Theme themes[] = {house_theme, slide_theme(true, true)};
    size_t foldings = 0;
    for (int round = 0; round < rounds(30); round++) {
        const Scratch scratch = scratch_begin();
        const char *texts[] = {random_search(), expr_text(random_machine(false)),
                               textf("%s (%s)", quoted_word(), expr_text(random_formula(4, true)))};
        const char *text = texts[round % 3];
        const Diagram *diagram = summarised(spanner_shown(spanner_of(text)));
        if (diagram->edges.count <= 100) {
            const Layouts layouts = layouts_of(diagram, &themes[round % 2]);
            EACH (layout, layouts)
                check_layout(diagram, *layout, text);
            foldings += layouts.count - 1;
        }
        scratch_end(scratch);
    }
    assert_true(foldings > 0);
}

static void the_path_that_matters_is_straight(void **state) {
    output_of(SELLER);
    const Diagram *diagram = summarised(spanner_shown(spanner_of("det(seller)")));
    const Layout *row = layouts_of(diagram, &house_theme).at[0];
    for (size_t i = 1; i < diagram->nodes.count; i++)
        assert_true(fabs(row->nodes[i].centre.y - row->nodes[0].centre.y) < 0.5);
    const Box bounds = layout_diagram(diagram)->bounds;
    assert_true(box_width(bounds) <= SCREEN_WIDTH && box_height(bounds) <= SCREEN_HEIGHT);
}

/* The smallest type of a file of TikZ, in points. */
static double smallest_type(const char *tex) {
    double least_scale = INFINITY;
    double least_font = INFINITY;
    for (const char *at = tex; (at = strstr(at + 1, "scale=")) != NULL;)
        least_scale = MIN(least_scale, strtod(at + strlen("scale="), NULL));
    for (const char *at = tex; (at = strstr(at + 1, "\\fontsize{")) != NULL;)
        least_font = MIN(least_font, strtod(at + strlen("\\fontsize{"), NULL));
    assert_true(isfinite(least_scale * least_font));
    return least_scale * least_font;
}

static void tikz_fits_a_beamer_frame(void **state) {
    static const char *const pictures[] = {
        "draw seller", "draw det(seller)", "draw min(seller)", "draw anywhere(core)",
        "draw abb",    "draw det(abb)",    "trellis min(abb)"};
    output_of(SELLER "doc \"abababababababababababb\"");
    for (size_t i = 0; i < COUNT_OF(pictures); i++) {
        assert_string_equal(run_commands(textf("%s > \"a.tex\"", pictures[i])).errors, "");
        const char *tex = read_file("a.tex");
        double width;
        double height;
        assert_int_equal(sscanf(strstr(tex, "rectangle"), "rectangle (%lf,%lf)", &width, &height),
                         2);
        CHECK(width <= 306 && height <= 210 && smallest_type(tex) >= 8, "%s is %g by %g at %g pt",
              pictures[i], width, height, smallest_type(tex));
        /* The package standalone skips the preamble of a file that is input. */
        assert_true(strstr(tex, "\\definecolor") > strstr(tex, "\\begin{document}"));
        assert_null(strstr(tex, "\\usetikzlibrary"));
    }
    CHECK_HAS(run_commands("set fold off; draw \"ab\"{90} > \"a.tex\"").errors, "Beamer frame");
}

static size_t count_steps_between_dots(const Diagram *grid) {
    size_t steps = 0;
    EACH (edge, grid->edges)
        steps += grid->nodes.at[edge->from].column != grid->nodes.at[edge->to].column;
    return steps;
}

static void a_wide_trellis_is_cut_into_bands(void **state) {
    Buffer document = {0};
    put_repeated(&document, "aab", 25);
    const Text *text = text_new(document.at, document.count);
    const Diagram *grid = trellis_diagram(spanner_of("anywhere(x{\"a\"+})"), text,
                                          (Span){0, text->end}, OFFSETS_PAPER);
    const Diagram *bands = grid_in_bands(grid, &house_theme, 600);
    assert_true(box_width(layout_grid(grid, &house_theme)->bounds) > 2000);
    assert_true(box_width(layout_grid(bands, &house_theme)->bounds) <= 600);
    assert_int_equal(count_steps_between_dots(bands), count_steps_between_dots(grid));
}

static void rule_graphs_have_the_colours_of_their_variables(void **state) {
    output_of("draw rule(y & y: \"b\") | rule(x y & x: \"a\") > \"a.svg\"");
    const char *svg = read_file("a.svg");
    CHECK_HAS(svg, textf("fill=\"#%06x\" xml:space=\"preserve\">x<", variable_colour(1)));
    CHECK_HAS(svg, textf("fill=\"#%06x\" xml:space=\"preserve\">y<", variable_colour(0)));
    assert_null(strstr(svg, textf("fill=\"#%06x\" xml:space=\"preserve\">y<", variable_colour(1))));
}

/* ---- Text art, read back as a person follows its lines ---- */

enum { ART_ROWS = 270, ART_COLUMNS = 90, NOBODY = -1 };
typedef enum { RIGHT, DOWN, LEFT, UP } Way;

typedef struct {
    Letter cells[ART_ROWS][ART_COLUMNS]; /* with an empty border */
    int owners[ART_ROWS][ART_COLUMNS];   /* the state whose text a cell is part of */
    bool passed[ART_ROWS][ART_COLUMNS][4];
    Names found;
} ArtReader;

static bool is_one_of(Letter letter, const char *letters) {
    Buffer text = {0};
    put_letter(&text, letter == 0 ? ' ' : letter);
    return strstr(letters, buffer_text(&text)) != NULL;
}

static bool leads(Letter letter, Way way) {
    static const char *const lines[] = {"─╭╰├┬┴┼", "│╭╮├┬┤┼", "─╮╯┬┴┤┼", "│╰╯├┴┤┼"};
    return is_one_of(letter, lines[way]);
}

static const int way_x[] = {1, 0, -1, 0};
static const int way_y[] = {0, 1, 0, -1};

/* Enters a cell on a way. All labels are single letters; `label` is 0 before one is passed. */
static void follow(ArtReader *reader, int from, Letter label, int x, int y, Way way) {
    static const char *const heads[] = {"▶", "▼", "◀", "▲"};
    const Letter cell = reader->cells[y][x];
    const Way back = (Way)((way + 2) % 4);
    if (reader->passed[y][x][way] || reader->owners[y][x] != NOBODY)
        return;
    reader->passed[y][x][way] = true;
    if (is_one_of(cell, heads[way]) && label != 0) {
        PUSH(reader->found,
             textf("%d %c %d", from, label, reader->owners[y + way_y[way]][x + way_x[way]]));
    } else if (cell >= 'a' && cell <= 'z' && label == 0) {
        ArtReader *beyond = duplicate(reader, 1, sizeof *reader);
        follow(beyond, from, cell, x + way_x[way], y + way_y[way], way);
        reader->found = beyond->found;
    } else if (is_one_of(cell, "│") && (way == RIGHT || way == LEFT)) { /* a crossing */
        follow(reader, from, label, x + way_x[way], y, way);
    } else if (leads(cell, back)) {
        for (Way out = RIGHT; out <= UP; out++)
            if (out != back && leads(cell, out))
                follow(reader, from, label, x + way_x[out], y + way_y[out], out);
    }
}

static ArtReader *reader_of(const char *art) {
    ArtReader *reader = NEW(ArtReader);
    memset(reader->owners, NOBODY, sizeof reader->owners);
    int x = 1;
    int y = 1;
    for (size_t at = 0; art[at] != '\0'; x++) {
        int state;
        const int brackets = (int)strspn(art + at, "(");
        if (reader->owners[y][x] == NOBODY && sscanf(art + at + brackets, "%d", &state) == 1)
            for (int i = 0; i < 2 * brackets + 1; i++)
                reader->owners[y][x + i] = state;
        if (text_starts_with(art + at, "→("))
            reader->owners[y][x] =
                atoi(art + at + strlen("→") + strspn(art + at + strlen("→"), "("));
        reader->cells[y][x] = utf8_next(art, &at);
        if (reader->cells[y][x] == '\n') {
            y++;
            x = 0;
        }
    }
    return reader;
}

static const char *transitions_read(const char *art) {
    ArtReader *reader = reader_of(art);
    for (int y = 1; y + 1 < ART_ROWS; y++)
        for (int x = 1; x + 1 < ART_COLUMNS; x++)
            for (Way way = RIGHT; way <= UP && reader->owners[y][x] != NOBODY; way++)
                if (leads(reader->cells[y + way_y[way]][x + way_x[way]], (Way)((way + 2) % 4))) {
                    memset(reader->passed, 0, sizeof reader->passed);
                    follow(reader, reader->owners[y][x], 0, x + way_x[way], y + way_y[way], way);
                }
    names_sort(&reader->found);
    Names distinct = {0};
    EACH (transition, reader->found)
        if (distinct.count == 0 || !text_equal(LAST(distinct), *transition))
            PUSH(distinct, *transition);
    return text_join(distinct.at, distinct.count, "; ");
}

static void text_art_has_exactly_the_transitions(void **state) {
    for (int round = 0; round < rounds(40); round++) {
        const Scratch scratch = scratch_begin();
        const int count = 2 + below(9);
        Buffer text = {0};
        Names expected = {0};
        putf(&text, "automaton(start 0; final %d", count - 1);
        for (int from = 0; from < count; from++)
            for (int to = 0; to < count; to++)
                if (to != from && (to == from + 1 || below(2 * count) == 0)) {
                    const char letter = (char)('a' + below(26));
                    putf(&text, "; %d -> %d : \"%c\"", from, to, letter);
                    PUSH(expected, textf("%d %c %d", from, letter, to));
                }
        names_sort(&expected);
        setenv("COLUMNS", round % 2 == 0 ? "80" : "44", 1);
        const Ran ran = run_commands(textf("set fold off; draw %s)", buffer_text(&text)));
        CHECK(*ran.errors != '\0' || text_equal(transitions_read(ran.out),
                                                text_join(expected.at, expected.count, "; ")),
              "%s) reads as %s:\n%s", text.at, transitions_read(ran.out), ran.out);
        CHECK(*ran.errors == '\0' || expected.count > 12, "%s) has no picture", text.at);
        scratch_end(scratch);
    }
}

static void the_seller_fits_a_terminal(void **state) {
    static const char *const pictures[] = {"seller", "det(seller)", "min(seller)", "det(abb)"};
    output_of(SELLER);
    setenv("COLUMNS", "80", 1);
    for (size_t i = 0; i < COUNT_OF(pictures); i++) {
        const Ran ran = run_commands(textf("draw %s", pictures[i]));
        size_t lines = 0;
        for (const char *line = ran.out; *line != '\0'; line += strcspn(line, "\n") + 1, lines++)
            assert_true(text_width(text_copy(line, strcspn(line, "\n"))) <= 80);
        CHECK(*ran.errors == '\0' && lines <= (i == 0 ? 32U : 23U), "%s%s", ran.errors, ran.out);
    }
}

/* ---- Slides ---- */

static Names pieces(const char *text, const char *begin, const char *end) {
    Names found = {0};
    for (const char *at = strstr(text, begin); at != NULL; at = strstr(at + 1, begin))
        PUSH(found, text_copy(at, (size_t)(strstr(at, end) - at)));
    return found;
}

static size_t steps_of(const char *construction) {
    size_t count;
    assert_int_equal(sscanf(output_of(textf("steps %s", construction)), "step 1 of %zu", &count),
                     1);
    return count;
}

static void there_is_a_slide_for_every_step(void **state) {
    static const char *const constructions[] = {"thompson(%s)", "noeps(%s)",   "det(%s)",
                                                "min(%s)",      "formula(%s)", "join(%s, x{.*})"};
    for (int round = 0; round < rounds(7) + 7; round++) {
        const Scratch scratch = scratch_begin();
        const char *operand =
            expr_text(round % 7 < 2 ? random_formula(2, true) : random_machine(false));
        const char *construction = round % 7 == 6
                                       ? textf("dag(%s)", expr_text(random_rule(true, true)))
                                       : textf(constructions[round % 7], operand);
        const char *path = below(2) ? "a.html" : "a.tex";
        if (run_commands(textf("steps %s", construction)).succeeded) {
            output_of(textf("steps %s > \"%s\"", construction, path));
            const Names slides = path[2] == 'h'
                                     ? pieces(read_file(path), "<section", "</section>")
                                     : pieces(read_file(path), "\\begin{frame}", "\\end{frame}");
            assert_int_equal(slides.count, steps_of(construction));
            CHECK_HAS(LAST(slides), "done: ");
        }
        scratch_end(scratch);
    }
    CHECK_HAS(run_commands("steps det([ab]* \"a\" [ab]{11}) > \"a.pdf\"").errors,
              "too many for slides");
}

/* A state is its name at its place. Whatever one slide has, the next must have too. */
static void nothing_jumps_and_the_new_part_is_lit(void **state) {
    output_of(SELLER "let nfa = thompson(abb)\nsteps det(nfa) > \"a.html\"");
    const Names slides = pieces(read_file("a.html"), "<section", "</section>");
    size_t states_before = 0;
    for (size_t i = 0; i < slides.count; i++) {
        const Names states = pieces(slides.at[i], "<g class=\"node\">", "</g>");
        EACH (node, states)
            CHECK_HAS(slides.at[MIN(i + 1, slides.count - 1)], strstr(*node, "<text"));
        if (states.count > states_before)
            CHECK_HAS(LAST(states), textf("fill=\"#%06x\"", COLOUR_LIT));
        assert_true(states.count > 12);
        states_before = states.count;
    }
    assert_int_equal(states_before, 12 + 5);
    /* A star adds four arrows, and each has a glow. */
    output_of("steps thompson(\"a\"*) > \"b.html\"");
    const char *star = pieces(read_file("b.html"), "<section", "</section>").at[1];
    assert_int_equal(pieces(star, textf("stroke=\"#%06x\"", COLOUR_LIT), "/>").count, 4);
    CHECK_HAS(LAST(slides), "{q1, q2, q4, q5, q6, q7, q8, q11}");
}

static void the_seller_needs_no_small_type_and_pdf_no_tex(void **state) {
    static const char *const constructions[] = {"thompson", "det", "min"};
    output_of(SELLER);
    for (size_t i = 0; i < COUNT_OF(constructions); i++) {
        assert_string_equal(
            run_commands(textf("steps %s(seller) > \"a.tex\"", constructions[i])).errors, "");
        CHECK_HAS(read_file("a.tex"), "{beamer}");
        assert_true(smallest_type(read_file("a.tex")) >= 8);
    }
    const char *path = textf("%s", getenv("PATH"));
    setenv("PATH", "/nonexistent", 1);
    const Ran ran = run_commands("steps det(abb) > \"a.pdf\"");
    setenv("PATH", path, 1);
    assert_true(ran.succeeded && text_starts_with(read_file("a.pdf"), "%PDF"));
}

/* ---- The trace page ---- */

enum { MOST_TRACED_VARIABLES = 8 };

typedef struct {
    const Subject *subject;
    Interner seen;
    Opening expected[LONGEST + 1][MOST_TRACED_VARIABLES];
} RunSearch;

/* A run so far, by the definition: on the shown automaton, with the status of each variable. */
typedef struct {
    uint32_t state, position;
    enum { NOT_YET, IS_OPEN, IS_CLOSED } status[MOST_TRACED_VARIABLES];
    uint32_t opened_at[MOST_TRACED_VARIABLES];
} RunSoFar;

static void extend_run(RunSearch *search, RunSoFar run) {
    const Text *text = search->subject->text;
    if (!intern_new(&search->seen, &run, sizeof run))
        return;
    EACH_EDGE (edge, search->subject->shown, run.state) {
        RunSoFar next = run;
        next.state = edge->to;
        if (edge->label.kind == LABEL_LETTERS) {
            for (size_t var = 0; var < MOST_TRACED_VARIABLES; var++) {
                Opening *known = &search->expected[run.position][var];
                const Pos at = run.opened_at[var];
                if (run.status[var] == IS_OPEN)
                    *known = (Opening){true, known->open ? MIN(known->earliest, at) : at,
                                       MAX(known->latest, at)};
            }
            if (run.position == text->end || !edge_reads(edge, text_letter(text, run.position)))
                continue;
            next.position++;
        } else if (edge->label.kind == LABEL_OP) {
            const Var var = op_var(edge->label.op);
            const bool opens = edge->label.op == op_open(var);
            if (run.status[var] != (opens ? NOT_YET : IS_OPEN))
                continue;
            next.status[var] = opens ? IS_OPEN : IS_CLOSED;
            next.opened_at[var] = opens ? run.position : 0;
        }
        extend_run(search, next);
    }
}

static void open_variables_are_those_of_the_runs(void **state) {
    for (int round = 0; round < rounds(1000); round++) {
        const Scratch scratch = scratch_begin();
        const char *formula = textf(".* (%s)", expr_text(random_formula(3, false)));
        const Doc doc = random_doc(5, false);
        const Subject *subject = subject_new(spanner_of(formula), text_of(&doc), OFFSETS_PAPER);
        RunSearch search = {.subject = subject};
        extend_run(&search, (RunSoFar){.state = subject->shown->start});
        OpenVariables *tracker = open_variables_new(subject, stepper_new(subject)->sweep);
        for (Pos position = 0; position <= subject->text->end; position++) {
            const Opening *found = open_variables_next(tracker);
            for (Var var = 0; var < variables_count(subject->shown->variables); var++) {
                const Opening expected = search.expected[position][var];
                CHECK(found[var].open == expected.open &&
                          (!expected.open || (found[var].earliest == expected.earliest &&
                                              found[var].latest == expected.latest)),
                      "%s on %s: variable %u at %d", formula, doc_text(&doc), var, (int)position);
            }
        }
        scratch_end(scratch);
    }
    CHECK_HAS(output_of("doc \"aab\"; trace \"a\"* x{\"a\"+} \"b\""), "[[0,0,1]]");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(the_legend_and_the_arrows_give_every_transition),
                                       TEST(a_search_is_summarised_unless_all_arrows_are_wanted),
                                       TEST(arrows_join_their_states_in_every_folding),
                                       TEST(the_path_that_matters_is_straight),
                                       TEST(tikz_fits_a_beamer_frame),
                                       TEST(a_wide_trellis_is_cut_into_bands),
                                       TEST(rule_graphs_have_the_colours_of_their_variables),
                                       TEST(text_art_has_exactly_the_transitions),
                                       TEST(the_seller_fits_a_terminal),
                                       TEST(there_is_a_slide_for_every_step),
                                       TEST(nothing_jumps_and_the_new_part_is_lit),
                                       TEST(the_seller_needs_no_small_type_and_pdf_no_tex),
                                       TEST(open_variables_are_those_of_the_runs)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
