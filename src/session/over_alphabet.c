#include "session/over_alphabet.h"

#include "automaton/classical.h"
#include "convert/irregular.h"
#include "text/spelling.h"

const Automaton *compiled_over_alphabet(const Call *call, const Spanner *spanner) {
    return automaton_within(spanner_compiled(spanner), call_alphabet(call));
}

const Automaton *shown_over_alphabet(const Call *call, const Spanner *spanner) {
    return automaton_within(spanner_shown(spanner), call_alphabet(call));
}

/* The first letter of the document that is not among these, or NO_LETTER. */
static Letter stray_letter(const Text *document, const CharSet *letters) {
    enum { POLL_BYTES = 1 << 16 };
    Pos next_poll = 0;
    for (Pos at = document->begin; at < document->end; at = text_next(document, at)) {
        if (at >= next_poll) {
            task_poll();
            next_poll = at + POLL_BYTES;
        }
        if (!charset_has(letters, text_letter(document, at)))
            return text_letter(document, at);
    }
    return NO_LETTER;
}

const Spanner *spanner_over_alphabet(const Call *call, const Spanner *spanner,
                                     const Text *document) {
    const CharSet *letters = call_alphabet(call);
    if (charset_is_all(letters) || !spanner_is_regular(spanner))
        return spanner;
    const Letter stray = stray_letter(document, letters);
    if (stray != NO_LETTER) {
        task_note("the document has %s, which is not in the alphabet; so this shows all letters",
                  charset_text(charset_letter(stray)));
        return spanner;
    }
    Spanner *within = duplicate(spanner_built(spanner), 1, sizeof *within);
    if (within->automaton != NULL)
        within->automaton = automaton_within(within->automaton, letters);
    else if (within->kind == KIND_FORMULA)
        within->formula = formula_within(within->formula, letters);
    else
        return spanner_of_automaton(shown_over_alphabet(call, spanner));
    return within;
}

const char *alphabet_remark(const Call *call) {
    if (charset_is_all(call_alphabet(call)))
        return "";
    return textf(" over the alphabet %s", call->session->settings.alphabet);
}
