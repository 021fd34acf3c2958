#include "random.h"

#include <stdlib.h>

static uint64_t state;

static long setting(const char *name, long otherwise) {
    const char *value = getenv(name);
    return value == NULL ? otherwise : strtol(value, NULL, 10);
}

void random_restart(void) {
    state = (uint64_t)setting("SPANLAB_SEED", 1);
}

int below(int bound) {
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (int)((state >> 33) % (uint64_t)bound);
}

int rounds(int usual) {
    return (int)(usual * setting("SPANLAB_EFFORT", 100) / 100) + 1;
}

static int random_class(bool rich) {
    static const int plain[] = {A, A, A, B, B, A | B, ANY, ANY, ANY & ~A};
    if (rich && below(3) == 0)
        return below(2) == 0 ? 1 << below(5) : below(ANY + 1);
    return plain[below(COUNT_OF(plain))];
}

static const Expr *binary(Kind kind, const Expr *left, const Expr *right) {
    return expr_new((Expr){kind, .count = 2, .parts = {left, right}});
}

static const Expr *capture(int var, const Expr *body) {
    return expr_new((Expr){CAPTURE, var, .count = 1, .parts = {body}});
}

static const Expr *repeat(const Expr *body) {
    static const int counts[][2] = {{0, -1}, {0, -1}, {0, -1}, {1, -1}, {0, 1}, {0, 1},
                                    {1, 2},  {0, 2},  {2, -1}, {2, 2},  {0, 0}};
    const int *count = counts[below(COUNT_OF(counts))];
    return expr_new((Expr){REPEAT, .min = count[0], .max = count[1], .count = 1, .parts = {body}});
}

static const Expr *anything(void) {
    return expr_anywhere(NULL)->parts[0];
}

const Expr *random_formula(int depth, bool rich) {
    const int choice = below(depth == 0 ? 4 : 20);
    if (choice == 0)
        return expr_new((Expr){rich && below(3) > 0 ? ANCHOR : EPS, below(ANCHORS)});
    if (choice < 4) {
        const Expr *class = expr_new((Expr){CLASS, random_class(rich)});
        return choice == 1 ? repeat(class) : class;
    }
    const Expr *first = random_formula(depth - 1, rich);
    if (choice < 13)
        return binary(choice < 10 ? CAT : ALT, first, random_formula(depth - 1, rich));
    return choice < 15 ? repeat(first) : capture(below(3), first);
}

static const Expr *ordered_formula(int depth, bool rich, bool captures) {
    const int choice = below(depth == 0 ? 4 : 26);
    if (choice < 4)
        return random_formula(0, rich);
    if (choice >= 21) {
        const int look = below(2) == 0 ? 0 : below(4);
        const Expr *body = ordered_formula(depth - 1, rich, captures && look == 0);
        return expr_new((Expr){LOOK, look, .count = 1, .parts = {body}});
    }
    const Expr *first = ordered_formula(depth - 1, rich, captures);
    if (choice < 13)
        return binary(choice < 10 ? CAT : ALT, first, ordered_formula(depth - 1, rich, captures));
    if (choice < 16) {
        Expr repetition = *repeat(first);
        repetition.value = below(3) == 0 ? LAZY : 0;
        return expr_new(repetition);
    }
    if (choice < 19 && captures)
        return capture(below(3), first);
    return expr_new((Expr){ATOMIC, .count = 1, .parts = {first}});
}

const Expr *random_ordered_formula(int depth, bool rich) {
    return ordered_formula(depth, rich, true);
}

const Expr *random_machine(bool stack) {
    static const ArcKind kinds[] = {ARC_EPSILON, ARC_CLASS, ARC_CLASS, ARC_CLASS,
                                    ARC_OPEN,    ARC_OPEN,  ARC_CLOSE, ARC_CLOSE};
    const int states = 2 + below(MOST_STATES - 1);
    Expr machine = {stack ? STACK_MACHINE : MACHINE, 1 + below((1 << states) - 1)};
    machine.arc_count = states + below(MOST_ARCS - states + 1);
    for (int i = 0; i < machine.arc_count; i++) {
        Arc *arc = &machine.arcs[i];
        arc->from = i + 1 < states ? i : below(states);
        arc->to = i + 1 < states ? i + 1 : below(states);
        arc->kind = kinds[below(COUNT_OF(kinds))];
        arc->value = arc->kind == ARC_CLASS ? random_class(false) : below(5) / 2;
    }
    return expr_new(machine);
}

/* A functional span regex over exactly the variables of the mask. */
static const Expr *functional_body(int mask, int depth) {
    if (depth > 0 && below(6) == 0) {
        const Expr *left = functional_body(mask, depth - 1);
        return binary(ALT, left, functional_body(mask, depth - 1));
    }
    if (mask == 0) {
        const int choice = below(8);
        const Expr *class = expr_new((Expr){CLASS, random_class(false)});
        return choice < 3   ? expr_new((Expr){EPS})
               : choice < 5 ? anything()
               : choice < 7 ? repeat(class)
                            : class;
    }
    int var = below(VARS);
    while ((mask >> var & 1) == 0)
        var = below(VARS);
    const Expr *before = functional_body(0, 0);
    return binary(CAT, binary(CAT, before, capture(var, anything())),
                  functional_body(mask & ~(1 << var), depth));
}

static const Expr *span_regex(int depth) {
    const int choice = below(depth == 0 ? 5 : 12);
    if (choice < 5)
        return choice < 3 ? capture(below(3), anything()) : functional_body(0, 0);
    const Expr *first = span_regex(depth - 1);
    return choice == 5 ? repeat(first)
                       : binary(choice < 9 ? CAT : ALT, first, span_regex(depth - 1));
}

const Expr *random_rule(bool simple, bool functional) {
    Expr rule = {RULE, .count = 2 + below(MOST_PARTS - 1)};
    const int first = below(3);
    for (int k = 0; k < rule.count; k++) {
        rule.heads[k] = simple ? (first + k) % 3 : below(3);
        const int mask =
            k == 0 ? 1 + below(7)
                   : below(below(4) == 0 ? 16 : 8) & ~(below(12) > 0 ? 1 << rule.heads[k] : 0);
        rule.parts[k] = functional                 ? functional_body(mask, 1)
                        : !simple && below(8) == 0 ? random_formula(2, false)
                                                   : span_regex(2);
    }
    return expr_new(rule);
}

static const Expr *random_operator(int depth) {
    const Expr *first = random_spanner(depth - 1);
    const int choice = below(12);
    if (choice < 6)
        return binary((const Kind[]){JOIN, JOIN, JOIN, MINUS, ALT, CAT}[choice], first,
                      random_spanner(depth - 1));
    if (choice == 6)
        return below(2) == 0 ? repeat(first) : capture(below(3), first);
    const int used = expr_variables(first);
    Expr unary = {(Kind)(PROJECT + choice - 7), .count = 1, .parts = {first}};
    unary.value = unary.kind == PROJECT ? below(8) & used : used == 0 ? 0 : __builtin_ctz(used);
    unary.min = VARS - 1;
    return unary.kind == RENAME && (used == 0 || used >> unary.min != 0) ? first : expr_new(unary);
}

const Expr *random_spanner(int depth) {
    if (depth > 0 && below(4) > 0)
        return random_operator(depth);
    switch (below(8)) {
    case 0:
    case 1:
    case 2:
        return random_machine(below(3) == 0);
    case 3:
    case 4: {
        const bool simple = below(2) == 0;
        return random_rule(simple, below(3) == 0);
    }
    case 5:
        return random_formula(3, false);
    default:
        return expr_anywhere(random_formula(2, false));
    }
}

const Expr *random_overlap(void) {
    Expr join = {JOIN, .count = 2};
    for (int var = 0; var < 2; var++) {
        const Expr *first = random_formula(1, false);
        const Expr *body = capture(var, binary(CAT, first, random_formula(1, false)));
        join.parts[var] = expr_anywhere(
            expr_new((Expr){REPEAT, .min = below(2), .max = 1, .count = 1, .parts = {body}}));
    }
    return expr_new(join);
}

Doc random_doc(int longest, bool rich) {
    static const uint32_t letters[] = {'a', 'b',  'a',  'b',    'a',     'c',
                                       ' ', '\n', 0xE9, 0x2713, 0x1F600, 'c'};
    Doc doc = {below(longest + 1)};
    const int filler =
        below(3) == 0 ? below(COUNT_OF(letters)) : -1; /* so that matches can be rare */
    for (int i = 0; i < doc.length; i++)
        doc.letters[i] =
            letters[rich && filler >= 0 && below(5) > 0 ? filler
                                                        : below(rich ? COUNT_OF(letters) : 5)];
    return doc;
}

Docs all_docs(const char *letters, int longest) {
    Docs docs = {0};
    PUSH(docs, {0});
    for (size_t i = 0; docs.at[i].length < longest; i++)
        for (const char *letter = letters; *letter != '\0'; letter++) {
            Doc longer = docs.at[i];
            longer.letters[longer.length++] = (uint32_t)*letter;
            PUSH(docs, longer);
        }
    return docs;
}
