/* Using a prefilter. prefilter_choice.c makes one. */
#include "engine/prefilter.h"

#include "base/portable.h"

/* The earliest place, down to `floor`, from which a path within the reach can come to `at`. */
static const uint8_t *reach_back(const Reach *reach, bool ascii, const uint8_t *floor,
                                 const uint8_t *at) {
    if (reach->all_count && ascii)
        return at - MIN((size_t)(at - floor), reach->letters);
    for (size_t passed = 0; at > floor; at--)
        if (reach->countable[at[-1]] && ++passed > reach->letters)
            break;
    return at;
}

/* A place that no path within the reach comes to from `at`; or `end`. */
static const uint8_t *reach_on(const Reach *reach, bool ascii, const uint8_t *at,
                               const uint8_t *end) {
    if (reach->all_count && ascii)
        return at + MIN((size_t)(end - at), reach->letters + 1);
    for (size_t passed = 0; at < end && passed <= reach->letters; at++)
        if (reach->countable[*at])
            passed++;
    return at;
}

/* The first place from `found` on that has the pattern of the cut, and the second pattern within
 * the reach of a match. Where that reach leaves the text in view, the place is accepted. */
static const uint8_t *first_confirmed(const Prefilter *prefilter, const Text *text,
                                      const uint8_t *floor, const uint8_t *found,
                                      const uint8_t *end) {
    const TeddyPattern *pattern = prefilter_pattern(&prefilter->after_cut, text);
    const TeddyPattern *confirmation = prefilter_pattern(&prefilter->confirmation, text);
    /* No match that is still in question has its second pattern before this, so no byte is searched
     * twice. */
    const uint8_t *cleared = floor;
    for (;; found = teddy_find(pattern, found + 1, end)) {
        const uint8_t *first =
            reach_back(&prefilter->before_cut, text->ascii, MIN(cleared, found), found);
        const uint8_t *last = reach_on(&prefilter->whole_match, text->ascii, found, end);
        if (first == floor || end - last < TEDDY_BYTES)
            return found;
        cleared = teddy_find_before(confirmation, MAX(first, cleared), last, end);
        if (cleared < last)
            return found;
    }
}

/* Runs that start before the reach of `found` are doomed. But while they live they may share a DFA
 * state with runs that are not, and decide when that merges with another, and so the order of the
 * output. Where that can happen, the restart goes back until every run that starts before it is
 * dead by the time that the first one in question starts. */
static const uint8_t *restart_for(const Prefilter *prefilter, bool ascii, const uint8_t *floor,
                                  const uint8_t *found) {
    const uint8_t *start = reach_back(&prefilter->before_cut, ascii, floor, found);
    if (!prefilter->starts_mix)
        return start;
    /* A doomed run dies within the pattern after the cut; unless it lacks only the second one. */
    start -= MIN((size_t)(start - floor), TEDDY_BYTES);
    const Reach *life = prefilter->confirms ? &prefilter->whole_match : &prefilter->before_cut;
    return reach_back(life, ascii, floor, start);
}

Sighting prefilter_find(const Prefilter *prefilter, const Text *text, Pos from, Pos limit) {
    const uint8_t *const floor = text_at(text, from);
    const uint8_t *const end = text_at(text, limit);
    const uint8_t *found = teddy_find(prefilter_pattern(&prefilter->after_cut, text), floor, end);
    if (prefilter->confirms)
        found = first_confirmed(prefilter, text, floor, found, end);
    const uint8_t *start = restart_for(prefilter, text->ascii, floor, found);
    while (start > floor && start < text_at(text, text->end) && utf8_is_continuation(*start))
        start--;
    return (Sighting){.cut = from + (Pos)(found - floor), .restart = from + (Pos)(start - floor)};
}

Sighting prefilter_find_line(const Prefilter *prefilter, const Text *text, Pos from, Pos limit) {
    const uint8_t *begin = text_at(text, from);
    const uint8_t *found =
        teddy_find(prefilter_pattern(&prefilter->after_cut, text), begin, text_at(text, limit));
    const uint8_t *newline = portable_memrchr(begin, '\n', (size_t)(found - begin));
    return (Sighting){.cut = from + (Pos)(found - begin),
                      .restart = newline == NULL ? from : from + (Pos)(newline - begin) + 1};
}
