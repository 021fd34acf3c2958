/* Deciding the guards of an automaton (automaton/guarded.h) by tables, for a pass that reads very
 * many short texts from their start and carries the past along.
 *
 * Most guards, such as \b or (?![0-9]), are settled by the past and the next letter, so such a pass
 * can build their verdicts into its own table. For the others a *watch* reads on. */
#ifndef SPANLAB_DEBUG_LOOKOUT_H
#define SPANLAB_DEBUG_LOOKOUT_H

#include "automaton/alphabet.h"
#include "automaton/guarded.h"

/* It works in the region that it was made in, and is of no use after a failure. */
typedef struct Lookout Lookout;
/* What is left of a guard to be decided by the text from some position on. */
typedef struct Watch Watch;

/* The automaton need not have guards. */
Lookout *lookout_new(const Automaton *automaton);
/* Classes of letters that neither the automaton nor any of its guards tells apart. */
const Alphabet *lookout_alphabet(const Lookout *lookout);

/* The class of the letter after a position, or at the end of the text the count of classes. */
static inline uint32_t column_of_letter(const Alphabet *alphabet, const Text *text, Pos position) {
    if (position == text->end)
        return alphabet->class_count;
    return alphabet_class(alphabet, utf8_decode(text_at(text, position)));
}

Past lookout_first_past(Lookout *lookout);
Past lookout_past_after(Lookout *lookout, Past past, Letter letter);

/* A guard at a position, as far as the past there and the next letter decide it. */
typedef struct {
    Watch *watch; /* for the text after that letter; NULL if they settle it… */
    bool holds;   /* …like this */
} Glance;

/* `letter` is NO_LETTER at the end of the text, which settles every guard. */
Glance lookout_glance(Lookout *lookout, const Guard *guard, Past past, Letter letter);
/* The verdict at a position where a glance at the guard has given this watch. All verdicts on one
 * text take time linear in it. */
bool lookout_holds(Lookout *lookout, const Guard *guard, Watch *watch, const Text *text,
                   Pos position);
/* To be called before each text. */
void lookout_forget_text(Lookout *lookout);

#endif
