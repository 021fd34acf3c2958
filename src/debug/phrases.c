#include "debug/phrases.h"

#include "text/spelling.h"

#include <inttypes.h>

/* With more variables than this, a row of ⊥ would hide the spans. */
enum { MOST_VARIABLES_SHOWN_WHOLE = 6 };

const char *position_text(const Text *text, Pos position, Offsets offsets) {
    return textf("%" PRIu64, text_offset(text, position, offsets));
}

const char *span_text(const Text *text, Span span, Offsets offsets, size_t width) {
    if (!span_is_assigned(span))
        return "⊥";
    if (span.end == NO_POS)
        return textf("open since %s", position_text(text, span.start, offsets));
    Buffer out = {0};
    put_quoted_briefly(&out, text_at(text, span.start), (size_t)(span.end - span.start), width);
    putf(&out, " (%s,%s)", position_text(text, span.start, offsets),
         position_text(text, span.end, offsets));
    return buffer_text(&out);
}

const char *mapping_text(const Text *text, const Variables *variables, const Span *mapping,
                         Offsets offsets) {
    const bool shows_all = variables_count(variables) <= MOST_VARIABLES_SHOWN_WHOLE;
    Names parts = {0};
    for (Var var = 0; var < variables_count(variables); var++)
        if (shows_all || span_is_assigned(mapping[var]))
            PUSH(parts, textf("%s = %s", variable_name(variables, var),
                              span_text(text, mapping[var], offsets, USUAL_QUOTE)));
    if (parts.count == 0)
        return "the empty mapping";
    return text_join(parts.at, parts.count, ", ");
}

const char *acceptance_text(const Text *text, const Variables *variables, const Span *mapping,
                            Offsets offsets) {
    if (variables_count(variables) > 0)
        return mapping_text(text, variables, mapping, offsets);
    Buffer word = {0};
    put_quoted_briefly(&word, text->bytes, (size_t)(text->end - text->begin), USUAL_QUOTE);
    return textf("it accepts %s", buffer_text(&word));
}

const char *found_text(const Text *text, Pos position) {
    const Letter letter = text_letter(text, position);
    if (letter == NO_LETTER)
        return "the end of the document";
    return charset_text(charset_letter(letter));
}
