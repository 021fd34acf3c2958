/* Skipping text that can hold no match.
 *
 * Every match passes one state of the automaton, the cut, and then reads bytes that fit a pattern.
 * It begins within a known reach before the cut. So the engine need only run near the places where
 * a vector search finds that pattern. In x{[a-z]+} "@", the cut is before the @, and the reach is
 * back to the last byte that is no letter. */
#ifndef SPANLAB_ENGINE_PREFILTER_H
#define SPANLAB_ENGINE_PREFILTER_H

#include "engine/match_paths.h"
#include "text/text.h"

/* The bytes after some cut. They are known more exactly if the text is ASCII. */
typedef struct {
    TeddyPattern in_any_text, in_ascii;
} CutPatterns;

typedef struct {
    CutPatterns after_cut;
    Reach before_cut;
    const bool *beyond; /* the plan's states that are reached from the cut by a letter or more */
    bool starts_mix;    /* one DFA state can depend on matches that began at different places */
    /* If it `confirms`, the bytes after a second cut must be found near the first. That rejects
     * most places for the likes of "king" .{0,60} "war". */
    bool confirms;
    CutPatterns confirmation;
    Reach whole_match;
} Prefilter;

static inline const TeddyPattern *prefilter_pattern(const CutPatterns *patterns, const Text *text) {
    return text->ascii ? &patterns->in_ascii : &patterns->in_any_text;
}

/* The best prefilter for text like `sample`, or NULL if none would pay. For whole documents the
 * automaton must begin with `.*`. With `lines` it need not, and the result only tells which lines
 * to look at: those that have the pattern `after_cut`. */
const Prefilter *prefilter_choose(const Plan *plan, const uint8_t *sample, size_t size, bool lines);

typedef struct {
    Pos cut;     /* the next place where a match may be at the cut, or one too near the limit */
    Pos restart; /* where to start afresh for that match; or the place searched from */
} Sighting;

/* Looks from `from` towards `limit`, given that no match has passed the cut before `from`. If the
 * restart is after `from`, starting afresh there leaves every run that can match in the very DFA
 * state that it would have had anyway. */
Sighting prefilter_find(const Prefilter *prefilter, const Text *text, Pos from, Pos limit);
/* The same where each line is a document. The restart is the start of the line with the cut. */
Sighting prefilter_find_line(const Prefilter *prefilter, const Text *text, Pos from, Pos limit);

#endif
