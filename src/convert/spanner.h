/* A spanner of any kind: what an expression evaluates to. Immutable. */
#ifndef SPANLAB_CONVERT_SPANNER_H
#define SPANLAB_CONVERT_SPANNER_H

#include "convert/rules.h"

typedef enum { KIND_FORMULA, KIND_AUTOMATON, KIND_STACK, KIND_RULES } SpannerKind;

typedef struct Spanner Spanner;

/* The operators whose results can be explained by their operands. */
typedef enum {
    NO_OPERATOR,
    OPERATOR_ANYWHERE,
    OPERATOR_UNION,
    OPERATOR_JOIN,
    OPERATOR_PROJECT,
    OPERATOR_RENAME,
    OPERATOR_TOTAL,
    OPERATOR_MINUS,
    OPERATOR_MAXIMAL,
    OPERATOR_LONGEST,
    OPERATOR_FIRST,
    OPERATOR_EACH,
    OPERATOR_MULTI,
    OPERATOR_SAME,
} Operator;

/* As users know it: "join", "union". */
const char *operator_name(Operator operation);

/* The operator that made an automaton, so that `why` can ask its operands. */
typedef struct {
    Operator operation;
    VEC(const Spanner *) operands;
    Names operand_texts;
    Names variables; /* that the call names after its operands */
    Range where;     /* the call */
} Derivation;

/* Makes the automaton of a deferred spanner from the operands of its derivation. */
typedef const Automaton *Construction(const Spanner *spanner);

struct Spanner {
    SpannerKind kind;
    const Variables *variables;
    const Node *formula;
    const Automaton *automaton; /* NULL while it is deferred */
    Construction *construct;    /* of a deferred spanner; otherwise NULL */
    Rules rules;
    const Derivation *derivation; /* or NULL */
    const char *spelling;         /* how to print it, if not as its kind has it; or NULL */
    bool whole_document;          /* assertions were compiled away; see Automaton */
    bool searches;                /* it looks for its matches itself, so `find` adds nothing */
};

Spanner *spanner_of_formula(const Node *formula);
Spanner *spanner_of_automaton(const Automaton *automaton);
/* A spanner of the kind "automaton" whose automaton is made only when it is asked for, and anew
 * each time, because listing has a cheaper way. It needs its derivation before it is used. */
Spanner *spanner_deferred(const Variables *variables, Construction *construct);
/* The spanner itself, or a deferred one with its automaton made. */
const Spanner *spanner_built(const Spanner *spanner);
/* The empty union is the formula `[^\s\S]`. */
Spanner *spanner_of_rules(Rules rules);
/* From the spanner_text() of a formula or of rules. The result shares no memory with that. */
Spanner *spanner_of_printed(const char *text);
/* A copy in the current region that shares no memory with the original, and has no derivation. The
 * parts of a copied formula point into its printed text. */
Spanner *spanner_copy(const Spanner *original);

/* The automaton that users see and step through: Thompson's for a formula. */
const Automaton *spanner_shown(const Spanner *spanner);
/* An automaton to compute with, over the spanner's variables. */
const Automaton *spanner_compiled(const Spanner *spanner);
/* Text that reads back as an equivalent spanner of the same kind. */
const char *spanner_text(const Spanner *spanner);
/* "formula", "stack automaton", "union of 2 rules", … */
const char *spanner_kind_name(const Spanner *spanner);
/* A plain or stack automaton, deferred or not. */
bool spanner_is_automaton(const Spanner *spanner);
bool spanner_is_empty_union(const Spanner *spanner);

#endif
