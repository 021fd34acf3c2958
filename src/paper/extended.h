/* Extended mappings, as in section 5.1 of the paper.
 *
 * An extended mapping μ gives some variables a span, gives others ⊥, which says that they must stay
 * unassigned, and says nothing of the rest. It is the question that EVAL answers: has the spanner a
 * mapping μ′ with μ ⊆ μ′? What μ says of one variable is called a demand here. */
#ifndef SPANLAB_PAPER_EXTENDED_H
#define SPANLAB_PAPER_EXTENDED_H

#include "automaton/automaton.h"
#include "text/text.h"

typedef enum {
    DEMAND_NOTHING,    /* x ∉ dom(μ); a zeroed demand is of this kind */
    DEMAND_UNASSIGNED, /* μ(x) = ⊥ */
    DEMAND_START,      /* not in the paper: μ(x) is any span that starts at `span.start` */
    DEMAND_SPAN,       /* μ(x) = `span` */
} DemandKind;

typedef struct {
    DemandKind kind;
    Span span;
} Demand;

/* A demand for a span is a demand for two operations, each at its position. The operations that are
 * demanded at one position are one of the sets Tᵢ in the proof of Theorem 5.7. */
typedef struct {
    uint32_t variable_count;
    Demand *demands;    /* one for each variable */
    VEC(Pos) positions; /* that of each demanded operation, in increasing order */
} ExtendedMapping;

/* The empty mapping ∅. It allocates all that it will ever need. */
ExtendedMapping extended_new(const Variables *variables);
/* Copies one demand for each variable; NULL stands for ∅. Says whether any changed its kind. */
bool extended_assign(ExtendedMapping *mu, const Demand *demands);

/* How many operations are demanded at a position: |Tᵢ|, or 0. */
uint32_t extended_ops_at(const ExtendedMapping *mu, Pos position);
/* The longest range of positions around this one, both ends included, at which nothing is demanded.
 * Nothing may be demanded at `position` itself. */
Span extended_gap_around(const ExtendedMapping *mu, Pos position);

/* Whether a run that agrees with μ may take a transition that reads no letter, at this position of
 * the document. */
bool extended_allows(const ExtendedMapping *mu, const Text *document, const Label *label,
                     Pos position);
/* How many of a transition's operations are demanded ones. */
uint32_t extended_ops_done(const ExtendedMapping *mu, const Label *label);

#endif
