#include "render/result.h"

void prose_line(Prose *prose, const char *text) {
    PUSH(*prose, {.kind = PASSAGE_LINE, .text = text});
}

void prose_lead_line(Prose *prose, Style style, const char *lead, const char *text) {
    PUSH(*prose, {.kind = PASSAGE_LINE, .lead = lead, .style = style, .text = text});
}

void prose_paragraph(Prose *prose, const char *text) {
    PUSH(*prose, {.kind = PASSAGE_PARAGRAPH, .text = text});
}

void prose_entry(Prose *prose, const char *term, const char *text, size_t column) {
    PUSH(
        *prose,
        {.kind = PASSAGE_ENTRY, .lead = term, .style = STYLE_BOLD, .text = text, .column = column});
}
