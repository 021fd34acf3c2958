/* Spanners as commands see them under `set alphabet`. */
#ifndef SPANLAB_SESSION_OVER_ALPHABET_H
#define SPANLAB_SESSION_OVER_ALPHABET_H

#include "session/call.h"

static inline const CharSet *call_alphabet(const Call *call) {
    return settings_alphabet(&call->session->settings);
}

/* For questions: spanner_compiled(), without the documents that have other letters. */
const Automaton *compiled_over_alphabet(const Call *call, const Spanner *spanner);
/* For tables and pictures: spanner_shown(), without the other letters. */
const Automaton *shown_over_alphabet(const Call *call, const Spanner *spanner);
/* For the pictures of runs: a spanner with the same runs on the document, and without the other
 * letters. If the document has one of those, that is the spanner itself, with a note. */
const Spanner *spanner_over_alphabet(const Call *call, const Spanner *spanner,
                                     const Text *document);
/* " over the alphabet "ab"", or "" if that is all letters. */
const char *alphabet_remark(const Call *call);

#endif
