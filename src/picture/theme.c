#include "picture/theme.h"

#include "base/interner.h"
#include "picture/tex.h"
#include "text/spelling.h"

#include <string.h>

const Theme house_theme = {.state = {FACE_SANS, 11},
                           .label = {FACE_SANS, 13},
                           .small = {FACE_SANS, 11},
                           .radius = 13,
                           .padding = 3,
                           .ring = 3,
                           .clearance = 7,
                           .shortest_edge = 28,
                           .label_margin = 10,
                           .arrowhead = 7,
                           .line = 1};

Theme slide_theme(bool for_tex, bool tight) {
    /* DejaVu is as tall and wide at 7 points as TeX's type at 8. */
    const Font text =
        for_tex ? (Font){FACE_TEX_SANS, SLIDE_TYPE} : (Font){FACE_SANS, SLIDE_TYPE - 1};
    Theme theme = {.state = text,
                   .label = text,
                   .small = text,
                   .radius = 8,
                   .padding = 2,
                   .ring = 1.7,
                   .clearance = 4,
                   .shortest_edge = 19,
                   .label_margin = 6,
                   .arrowhead = 4.2,
                   .line = 0.55};
    if (for_tex)
        theme.label.face = FACE_TEX_LABEL;
    if (tight) {
        theme.radius = 6;
        theme.padding = 1.4;
        theme.ring = 1.4;
        theme.clearance = 2;
        theme.shortest_edge = 10;
        theme.label_margin = 1.5;
        theme.arrowhead = 3.4;
        theme.line = 0.5;
    }
    return theme;
}

Colour variable_colour(uint32_t var) {
    static const Colour colours[] = {0x0072B2, 0xC04F00, 0x007A5A, 0x332288};
    return var == NO_ID ? COLOUR_INK : colours[var % COUNT_OF(colours)];
}

static bool is_among(Letter letter, const char *ascii) {
    return letter < 0x80 && strchr(ascii, (int)letter) != NULL;
}

enum { SMALL_EPSILON = 0x3B5, OPEN_BOX = 0x2423, ARROW = 0x2192, RETURN_ARROW = 0x21B5 };

/* Widths are in ems. These are DejaVu Sans's, by kinds of letter. */
static double proportional_width(Letter letter) {
    if (is_among(letter, " iIlj.,:;|!'"))
        return 0.31;
    if (is_among(letter, "frt()[]-/\\J"))
        return 0.39;
    if (is_among(letter, "\"*cszL") || letter == SMALL_EPSILON)
        return 0.53;
    if (is_among(letter, "mwMW@%"))
        return 0.92;
    if (is_among(letter, "^+=<>#~&"))
        return 0.84;
    if (letter >= 'A' && letter <= 'Z')
        return 0.7;
    if (letter < 0x2000 || letter == OPEN_BOX) /* alphabets, as against symbols */
        return 0.63 * (double)letter_width(letter);
    return letter_width(letter) == 1 ? 0.87 : 0.55 * (double)letter_width(letter);
}

static double letter_ems(Letter letter, Face face) {
    const double dejavu_mono = 0.602;
    const double tex_mono = 0.531;
    const double tex_to_dejavu = 0.86;
    if (face == FACE_SANS)
        return proportional_width(letter);
    if (face == FACE_MONO)
        return dejavu_mono * (double)letter_width(letter);
    if (letter == ARROW || letter == RETURN_ARROW)
        return 1.07;
    if (tex_spells_out(letter))
        return tex_mono * (double)strlen("U+0000");
    if (face == FACE_TEX_MONO && letter < 0x80)
        return tex_mono;
    if (tex_needs_typewriter(letter) || (face == FACE_TEX_LABEL && is_letter_or_digit(letter)))
        return tex_mono;
    if (is_among(letter, " ,.:;[]"))
        return letter == ' ' ? 0.36 : 0.3;
    if (is_among(letter, "=+"))
        return 0.83;
    return tex_to_dejavu * proportional_width(letter);
}

double measure_text(const char *text, Font font) {
    double ems = 0;
    for (size_t at = 0; text[at] != '\0';)
        ems += letter_ems(utf8_next(text, &at), font.face);
    return ems * font.size;
}

/* An automaton may have dozens of ε's, each in a narrow place, so ε gets no more than its own ink.
 */
Box text_box(const char *text, Font font, Point anchor) {
    const bool is_epsilon = text_equal(text, "ε");
    const double ascent = is_epsilon ? 0.52 : 0.76;
    const double descent = is_epsilon ? 0 : 0.18;
    const double half_width = measure_text(text, font) / 2;
    if (*text == '\0')
        return NO_BOX;
    return (Box){anchor.x - half_width, anchor.y - ascent * font.size, anchor.x + half_width,
                 anchor.y + descent * font.size};
}

static size_t first_line_length(const char *text, Font font, double width) {
    size_t before_word = 0;
    double used = 0;
    for (size_t at = 0; text[at] != '\0';) {
        const size_t begin = at;
        if (text[at] == ' ')
            before_word = at;
        used += letter_ems(utf8_next(text, &at), font.face) * font.size;
        if (used > width && begin > 0)
            return before_word > 0 ? before_word : begin;
    }
    return strlen(text);
}

Names break_lines(const char *text, Font font, double width) {
    Names lines = {0};
    while (*text != '\0') {
        const size_t length = first_line_length(text, font, width + 1e-6);
        PUSH(lines, text_copy(text, length));
        text += length + strspn(text + length, " ");
    }
    return lines;
}

const char *shown_state_label(const DiagramNode *node) {
    return abbreviated(node->label, 32);
}

const char *shown_edge_label(const DiagramEdge *edge) {
    return edge->implied ? "" : abbreviated(edge->label, 64);
}

Names shown_detail(const DiagramNode *node, const Theme *theme) {
    enum { LONGEST = 120, SUBSET_EMS = 8, FORMULA_EMS = 22 };
    if (node->detail == NULL)
        return (Names){0};
    const double ems = node->name != NULL ? SUBSET_EMS : FORMULA_EMS;
    return break_lines(abbreviated(node->detail, LONGEST), theme->small, ems * theme->small.size);
}

static Colour group_tint(uint32_t group) {
    static const Colour tints[GROUP_TINTS] = {0xE4E8EC, 0xC9ECD0, 0xFAD7C3, 0xDDD3F7,
                                              0xBFE9EA, 0xF9D0E2, 0xE3E9B4, 0xC8D8FA,
                                              0xE8D9BE, 0xF3B9B4, 0xA9DCC0, 0xE9C4F2};
    return tints[(group - 1) % COUNT_OF(tints)];
}

Ink node_ink(const DiagramNode *node) {
    Ink ink = {.line = COLOUR_INK, .text = COLOUR_TEXT, .fill = COLOUR_PAPER, .width = 1};
    if (node->is_variable) {
        ink.line = ink.text = variable_colour(node->colour);
        ink.width = 1.6;
    }
    if (node->emphasis == EMPHASIS_LIT) {
        ink.fill = COLOUR_LIT;
        ink.width = node->shape == SHAPE_DOT ? 1.6 : 2.2;
    } else if (node->emphasis == EMPHASIS_CITED) {
        ink.fill = COLOUR_CITED;
        ink.width = 1.6;
    } else if (node->emphasis == EMPHASIS_FAINT) {
        ink.line = COLOUR_FAINT;
        ink.text = COLOUR_QUIET;
    }
    if (node->group != 0)
        ink.fill = group_tint(node->group);
    return ink;
}

Colour node_glow(const DiagramNode *node) {
    if (node->group != 0 && node->emphasis == EMPHASIS_LIT)
        return COLOUR_LIT;
    if (node->group != 0 && node->emphasis == EMPHASIS_CITED)
        return COLOUR_CITED;
    return NO_COLOUR;
}

Ink edge_ink(const DiagramEdge *edge) {
    Ink ink = {.line = COLOUR_INK, .text = COLOUR_TEXT, .fill = NO_COLOUR, .width = 1};
    if (edge->stroke == STROKE_OPERATION) {
        ink.line = ink.text = variable_colour(edge->colour);
        ink.width = 1.6;
    } else if (edge->stroke == STROKE_EPSILON && edge->emphasis == EMPHASIS_NONE) {
        ink.line = COLOUR_EPSILON;
        ink.text = COLOUR_INK;
    }
    if (edge->emphasis == EMPHASIS_LIT) {
        ink.fill = COLOUR_LIT;
        ink.width = 1.9;
    } else if (edge->emphasis == EMPHASIS_CITED) {
        ink.fill = COLOUR_CITED;
        ink.width = 1.6;
    } else if (edge->emphasis == EMPHASIS_FAINT) {
        ink.line = COLOUR_FAINT;
        ink.width = 1;
    }
    return ink;
}
