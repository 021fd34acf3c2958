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
    } signs[] = {{"Σ", "\\Sigma"},  {"Γ", "\\Gamma"},        {"Δ", "\\Delta"},
                 {"Θ", "\\Theta"},  {"Λ", "\\Lambda"},       {"Ξ", "\\Xi"},
                 {"Π", "\\Pi"},     {"Φ", "\\Phi"},          {"Ψ", "\\Psi"},
                 {"Ω", "\\Omega"},  {"ϵ", "\\epsilon"},      {"⊢", "\\vdash"},
                 {"⊣", "\\dashv"},  {"⊥", "\\bot"},          {"↵", "\\hookleftarrow"},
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

/* Special letters are asked of the typewriter font by number, which no package can misread. In
 * that font, the place of the space has the sign ␣. */
static void put_symbol(Buffer *out, Letter letter, bool typewriter) {
    const unsigned code = letter == OPEN_BOX ? ' ' : letter;
    if (!typewriter && (letter == '{' || letter == '}'))
        putf(out, "$\\%c$", (char)letter);
    else if (letter == OPEN_BOX)
        put(out, "{\\usefont{OT1}{cmtt}{m}{n}\\symbol{32}}");
    else
        putf(out, typewriter ? "{\\symbol{%u}}" : "\\texttt{\\symbol{%u}}", code);
}

const char *tex_text(const char *text, bool typewriter) {
    Buffer out = {0};
    Letter previous = ' ';
    for (size_t at = 0; text[at] != '\0';) {
        const Letter letter = utf8_next(text, &at);
        const char *command = math_command(letter);
        const bool special = letter < 0x80 && strchr("\\{}$&#^_%~\"<>|`", (int)letter) != NULL;
        if (command != NULL) {
            putf(&out, "${%s}$", command);
        } else if (special || letter == OPEN_BOX) {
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
