#include "picture/tex.h"

#include <string.h>

/* Greek, and the signs that formulas and explanations use. */
static const char *math_command(Letter letter) {
    enum { ALPHA = 0x3B1 };
    static const char *const greek[] = {
        "\\alpha",  "\\beta", "\\gamma", "\\delta",    "\\varepsilon", "\\zeta", "\\eta",
        "\\theta",  "\\iota", "\\kappa", "\\lambda",   "\\mu",         "\\nu",   "\\xi",
        "o",        "\\pi",   "\\rho",   "\\varsigma", "\\sigma",      "\\tau",  "\\upsilon",
        "\\varphi", "\\chi",  "\\psi",   "\\omega"};
    static const struct {
        const char *letter, *command;
    } signs[] = {
        {"Σ", "\\Sigma"},  {"Γ", "\\Gamma"},        {"Δ", "\\Delta"},
        {"Θ", "\\Theta"},  {"Λ", "\\Lambda"},       {"Ξ", "\\Xi"},
        {"Π", "\\Pi"},     {"Φ", "\\Phi"},          {"Ψ", "\\Psi"},
        {"Ω", "\\Omega"},  {"ϵ", "\\epsilon"},      {"⊢", "\\vdash"},
        {"⊣", "\\dashv"},  {"⊥", "\\bot"},          {"↵", "\\mkern-1mu\\hookleftarrow\\mkern-1mu"},
        {"…", "\\ldots"},  {"∧", "\\wedge"},        {"∨", "\\vee"},
        {"¬", "\\neg"},    {"→", "\\to"},           {"←", "\\gets"},
        {"↦", "\\mapsto"}, {"⇒", "\\Rightarrow"},   {"∅", "\\emptyset"},
        {"∪", "\\cup"},    {"∩", "\\cap"},          {"∈", "\\in"},
        {"∉", "\\notin"},  {"⊆", "\\subseteq"},     {"≠", "\\neq"},
        {"≤", "\\leq"},    {"≥", "\\geq"},          {"≡", "\\equiv"},
        {"×", "\\times"},  {"·", "\\cdot"},         {"′", "{}^\\prime"},
        {"⟨", "\\langle"}, {"⟩", "\\rangle"},       {"⋈", "\\bowtie"},
        {"−", "-"},        {"◀", "\\triangleleft"}, {"–", "\\mbox{\\textsf{--}}"}};
    if (letter >= ALPHA && letter < ALPHA + COUNT_OF(greek))
        return greek[letter - ALPHA];
    for (size_t i = 0; letter >= 0x80 && i < COUNT_OF(signs); i++)
        if (utf8_decode((const uint8_t *)signs[i].letter) == letter)
            return signs[i].command;
    return NULL;
}

/* The letters of Latin-1 that LaTeX makes from accents, whatever the font encoding. */
static bool is_accented(Letter letter) {
    return letter >= 0xC0 && letter <= 0xFF &&
           strchr("\xD0\xD7\xDE\xF0\xF7\xFE", (int)letter) == NULL;
}

enum { OPEN_BOX = 0x2423 };

bool tex_spells_out(Letter letter) {
    return letter >= 0x80 && letter != OPEN_BOX && !is_accented(letter) &&
           math_command(letter) == NULL;
}

bool tex_needs_typewriter(Letter letter) {
    return letter == OPEN_BOX || (letter < 0x80 && strchr("\\$&#^_%~\"<>|`", (int)letter) != NULL);
}

bool is_letter_or_digit(Letter letter) {
    return (letter >= '0' && letter <= '9') || (letter >= 'A' && letter <= 'Z') ||
           (letter >= 'a' && letter <= 'z');
}

/* Special letters are asked of the typewriter font by number, which no package can misread. In
 * that font, the place of the space has the sign ␣. */
static void put_symbol(Buffer *out, Letter letter, bool typewriter) {
    enum { GRAVE_ACCENT = 18 };
    if (!typewriter && (letter == '{' || letter == '}'))
        putf(out, "$\\%c$", (char)letter);
    else if (letter == OPEN_BOX || letter == '`')
        putf(out, "{\\usefont{OT1}{cmtt}{m}{n}\\symbol{%d}}", letter == '`' ? GRAVE_ACCENT : ' ');
    else
        putf(out, typewriter ? "{\\symbol{%u}}" : "\\texttt{\\symbol{%u}}", letter);
}

const char *tex_text(const char *text, bool typewriter) {
    Buffer out = {0};
    Letter previous = ' ';
    for (size_t at = 0; text[at] != '\0';) {
        const Letter letter = utf8_next(text, &at);
        const char *command = math_command(letter);
        if (command != NULL) {
            putf(&out, "${%s}$", command);
        } else if (tex_needs_typewriter(letter) || letter == '{' || letter == '}') {
            put_symbol(&out, letter, typewriter);
        } else if (is_accented(letter)) {
            put(&out, "\\textsf{");
            put_letter(&out, letter);
            put_char(&out, '}');
        } else if (letter >= 0x80) {
            putf(&out, "\\texttt{U+%04X}", letter);
        } else if (letter == ' ' || letter == '\n') {
            put(&out, previous == ' ' ? "~" : " "); /* TeX would make one space of several */
        } else if (strchr("-',[*", (int)letter) != NULL &&
                   (previous == letter || previous == ' ')) {
            /* Neither a ligature such as --, nor an argument of the \\ that may come before. */
            putf(&out, "{}%c", (char)letter);
        } else {
            put_char(&out, (char)letter);
        }
        previous = letter;
    }
    return buffer_text(&out);
}

const char *tex_label(const char *text) {
    Buffer out = {0};
    while (*text != '\0') {
        const bool typewriter = is_letter_or_digit((uint8_t)*text);
        size_t length = 0;
        while (text[length] != '\0' && is_letter_or_digit((uint8_t)text[length]) == typewriter)
            length++;
        const char *part = text_copy(text, length);
        put(&out, typewriter ? textf("\\texttt{%s}", part) : tex_text(part, false));
        text += length;
    }
    return buffer_text(&out);
}
