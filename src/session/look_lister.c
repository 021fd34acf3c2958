#include "session/look_lister.h"

#include "automaton/thompson.h"

/* ---- Formulas whose whole automaton is not worth trying ---- */

/* With fewer under a repetition, the automaton is at most 3^6 times the size of its body. */
enum { MANY_GROUPS = 7 };

/* How many groups some way through a node can leave out. */
static uint32_t optional_groups(const Node *node, bool is_optional) {
    if (!node->has_variables)
        return 0;
    uint32_t count = node->kind == NODE_CAPTURE && is_optional ? 1 : 0;
    const bool chooses = node->kind == NODE_UNION || (node->kind == NODE_REPEAT && node->min == 0);
    for (uint32_t i = 0; i < node->count; i++)
        count += optional_groups(node->children[i], is_optional || chooses);
    return count;
}

static bool repeats_many_groups(const Node *node, bool in_dialect) {
    if (!node->has_variables || (!in_dialect && !node->beyond_thompson))
        return false;
    if (in_dialect && node->kind == NODE_REPEAT && node->max > 1)
        return optional_groups(node_body(node), false) >= MANY_GROUPS;
    for (uint32_t i = 0; i < node->count; i++)
        if (repeats_many_groups(node->children[i], in_dialect || node->kind == NODE_DIALECT))
            return true;
    return false;
}

/* ---- An automaton for each input ---- */

typedef struct {
    Lister lister; /* first, so that a pointer to it is one to the whole */
    const Node *formula;
    EngineReport report;
} InputLister;

/* A lister for this input alone, in the current region. The input becomes one that is in memory. */
static Lister *lister_for(Lister *lister, Input *input) {
    *input = (Input){.text = input_whole_text(*input)};
    const Node *formula = ((InputLister *)lister)->formula;
    const Automaton *automaton = compact_automaton_for(formula, input->text);
    return automaton_lister(automaton_over(automaton, lister->variables), lister->options);
}

static Cursor *open_cursor(Lister *lister, Input input) {
    Lister *own = lister_for(lister, &input);
    return own->open(own, input);
}

static uint64_t list_all(Lister *lister, Input input, const Sink *sink) {
    Lister *own = lister_for(lister, &input);
    const uint64_t count = own->list(own, input, sink);
    ((InputLister *)lister)->report = *own->report;
    return count;
}

static void count_all(Lister *lister, Input input, Natural *total) {
    Lister *own = lister_for(lister, &input);
    own->count(own, input, total);
    ((InputLister *)lister)->report = *own->report;
}

static Lister *input_lister(const Spanner *spanner, EngineOptions options) {
    InputLister *whole = NEW(InputLister);
    *whole = (InputLister){.lister = {.variables = spanner->variables,
                                      .options = options,
                                      .report = &whole->report,
                                      .open = open_cursor,
                                      .list = list_all,
                                      .count = count_all},
                           .formula = spanner->formula};
    return &whole->lister;
}

/* ---- The choice ---- */

typedef struct {
    const Spanner *spanner;
    const Automaton *automaton;
} Compilation;

static void compile(void *data) {
    Compilation *compilation = data;
    compilation->automaton = spanner_compiled(compilation->spanner);
}

/* NULL if it takes more than its share of the memory. The engine needs room for it several times
 * over. */
static const Automaton *whole_automaton(const Spanner *spanner) {
    enum { SHARES = 4, LARGEST_SHARE = 256 << 20 };
    Compilation compilation = {spanner, NULL};
    const Scratch scratch = scratch_begin();
    if (within_budget(MIN(memory_left() / SHARES, (size_t)LARGEST_SHARE), compile, &compilation))
        region_enter(scratch.outer); /* the inner region stays, and goes with the outer one */
    else
        scratch_end(scratch);
    return compilation.automaton;
}

Lister *look_lister(const Spanner *spanner, EngineOptions options) {
    const Automaton *automaton =
        repeats_many_groups(spanner->formula, false) ? NULL : whole_automaton(spanner);
    return automaton != NULL ? automaton_lister(automaton, options)
                             : input_lister(spanner, options);
}
