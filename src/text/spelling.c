#include "text/spelling.h"

#include "text/properties.h"

#include <string.h>
#include <unictype.h>
#include <uniwidth.h>

enum { SPACE_GLYPH = 0x2423 /* ␣ */, NEWLINE_GLYPH = 0x21B5 /* ↵ */ };

bool letter_is_visible(Letter letter) {
    if (letter_is_ascii(letter))
        return letter >= ' ' && letter < 0x7F;
    return !uc_is_general_category_withtable(letter, UC_CATEGORY_MASK_C | UC_CATEGORY_MASK_Z) &&
           !uc_is_property_default_ignorable_code_point(letter);
}

size_t letter_width(Letter letter) {
    return letter_is_ascii(letter) ? 1 : (size_t)MAX(uc_width(letter, "UTF-8"), 0);
}

size_t text_width(const char *text) {
    size_t width = 0;
    for (size_t i = 0; text[i] != '\0';)
        width += letter_width(utf8_next(text, &i));
    return width;
}

/* A letter as an escape, which words, classes and regexes all read. */
static void put_code(Buffer *out, Letter letter) {
    if (letter == '\n')
        put(out, "\\n");
    else if (letter == '\r')
        put(out, "\\r");
    else if (letter == '\t')
        put(out, "\\t");
    else if (letter_is_ascii(letter))
        putf(out, "\\x%02X", letter);
    else
        putf(out, "\\u{%X}", letter);
}

void put_escaped(Buffer *out, Letter letter) {
    if (letter == '"' || letter == '\\')
        put_char(out, '\\');
    /* A combining mark would sit on the opening quote. */
    const bool floats = letter_width(letter) == 0 && out->count > 0 && LAST(*out) == '"';
    if (letter_is_visible(letter) && !floats)
        put_letter(out, letter);
    else
        put_code(out, letter);
}

static void put_all_escaped(Buffer *out, const char *text, size_t begin, size_t end) {
    while (begin < end)
        put_escaped(out, utf8_next(text, &begin));
}

void put_quoted(Buffer *out, const void *bytes, size_t count) {
    put_char(out, '"');
    put_all_escaped(out, bytes, 0, count);
    put_char(out, '"');
}

char *quoted(const char *text) {
    Buffer out = {0};
    put_quoted(&out, text, strlen(text));
    return buffer_text(&out);
}

/* The end of the first `width` columns, roughly: an escape counts as two. */
static size_t columns_end(const char *text, size_t count, size_t width) {
    size_t end = 0;
    for (size_t used = 0; end < count && used < width;) {
        const Letter letter = utf8_next(text, &end);
        used += letter_is_visible(letter) ? MAX(letter_width(letter), 1) : 2;
    }
    return end;
}

void put_quoted_briefly(Buffer *out, const void *bytes, size_t count, size_t width) {
    const char *text = bytes;
    if (columns_end(text, count, width) == count) {
        put_quoted(out, bytes, count);
        return;
    }
    const size_t head = columns_end(text, count, width * 2 / 3);
    size_t tail = count;
    for (size_t letters = 0; letters < width / 4 && tail > head; tail--)
        if (!utf8_is_continuation((uint8_t)text[tail - 1]))
            letters++;
    put_quoted(out, text, head);
    put(out, "…");
    put_quoted(out, text + tail, count - tail);
}

void put_glyph(Buffer *out, Letter letter) {
    if (letter == ' ' || letter == '\n') {
        put(out, letter == ' ' ? "␣" : "↵");
    } else if (!letter_is_visible(letter)) {
        put_code(out, letter);
    } else {
        if (letter_width(letter) == 0) /* a combining mark needs something to sit on */
            put(out, "◌");
        put_letter(out, letter);
    }
}

void put_printable(Buffer *out, const char *text, size_t count) {
    for (size_t i = 0; i < count;) {
        const Letter letter = utf8_next(text, &i);
        if (letter == '\t')
            put_char(out, ' ');
        else if (letter == '\n' || letter_is_visible(letter))
            put_letter(out, letter);
        else
            put_code(out, letter);
    }
}

const char *as_printable(const char *text) {
    Buffer shown = {0};
    put_printable(&shown, text, strlen(text));
    return buffer_text(&shown);
}

const char *abbreviated(const char *text, size_t width) {
    const size_t length = strlen(text);
    if (columns_end(text, length, width) == length)
        return text;
    return textf("%.*s…", (int)columns_end(text, length, width - 1), text);
}

/* ---- Classes. In a label they show spaces and newlines as glyphs. ---- */

static void put_member(Buffer *out, Letter letter, bool as_label) {
    if (letter != 0 && letter < 0x80 && strchr("\\[]^-", (int)letter) != NULL)
        put_char(out, '\\');
    const bool is_glyph = letter == SPACE_GLYPH || letter == NEWLINE_GLYPH;
    if (as_label && (letter == ' ' || letter == '\n'))
        put_glyph(out, letter);
    else if (letter_is_visible(letter) && letter_width(letter) > 0 && !is_glyph)
        put_letter(out, letter);
    else
        put_code(out, letter);
}

/* `a`, `ab`, `abc` or `a-d`. */
static void put_range(Buffer *out, Letter first, Letter last, bool as_label) {
    put_member(out, first, as_label);
    if (last > first + 2)
        put_char(out, '-');
    else if (last == first + 2)
        put_member(out, first + 1, as_label);
    if (last > first)
        put_member(out, last, as_label);
}

/* Neighbours that happen to adjoin 0-9, A-Z or a-z are written apart: [0-9:], not [0-:]. */
static void put_range_familiarly(Buffer *out, Letter first, Letter last, bool as_label) {
    static const LetterRange familiar[] = {{'0', '9'}, {'A', 'Z'}, {'a', 'z'}};
    const Letter most_neighbours = 3;
    for (const LetterRange *known = familiar; known < familiar + COUNT_OF(familiar); known++)
        if (first <= known->first && known->first - first <= most_neighbours &&
            last >= known->last && last - known->last <= most_neighbours) {
            if (first < known->first)
                put_range(out, first, known->first - 1, as_label);
            put_range(out, known->first, known->last, as_label);
            if (last > known->last)
                put_range(out, known->last + 1, last, as_label);
            return;
        }
    put_range(out, first, last, as_label);
}

static void put_ranges(Buffer *out, const CharSet *set, bool as_label) {
    for (size_t i = 0; i < set->count; i++) {
        const Letter first = set->ranges[i].first;
        /* Two ranges that only the surrogates part are written as one. */
        if (set->ranges[i].last == FIRST_SURROGATE - 1 && i + 1 < set->count &&
            set->ranges[i + 1].first == LAST_SURROGATE + 1)
            i++;
        put_range_familiarly(out, first, set->ranges[i].last, as_label);
    }
}

/* Writes `name` for the part of `*rest` that it covers, if all it names belongs to `whole`. */
static void use_name(Buffer *out, const char *name, const CharSet *named, const CharSet *whole,
                     const CharSet **rest) {
    if (!charset_equal(charset_intersection(named, whole), named))
        return;
    const CharSet *smaller = charset_difference(*rest, named);
    if (smaller->count < (*rest)->count) {
        put(out, name);
        *rest = smaller;
    }
}

/* With more ranges than this, it is worth looking for Unicode properties that cover some. */
enum { MANY_RANGES = 12 };

static void use_property(Buffer *out, const char *name, const CharSet *named, const CharSet *whole,
                         const CharSet **rest) {
    use_name(out, textf("\\p{%s}", name), named, whole, rest);
    use_name(out, textf("\\P{%s}", name), charset_complement(named), whole, rest);
}

/* What goes between the brackets: names for as much as they cover, and ranges for the rest. */
static const char *class_body(const CharSet *set, bool as_label) {
    static const char *const categories[] = {"L", "Lu", "Ll", "M", "N", "Nd", "P", "Pc", "S", "Z"};
    Buffer out = {0};
    const CharSet *rest = set;
    /* Ruby's \w and \s are no unions of categories. Each gives itself away by one letter. */
    const Letter circled_a = 0x24B6;
    const Letter ogham_space = 0x1680;
    if (charset_has(set, circled_a) && !charset_has(set, circled_a - 1))
        use_name(&out, "\\p{Word}", charset_property("Word"), set, &rest);
    if (charset_has(set, ogham_space) && !charset_has(set, ogham_space + 1))
        use_name(&out, "\\p{Space}", charset_property("Space"), set, &rest);
    for (size_t i = 0; i < COUNT_OF(categories) && rest->count > MANY_RANGES; i++)
        use_property(&out, categories[i], charset_property(categories[i]), set, &rest);
    if (rest->count > MANY_RANGES) {
        const uc_script_t *script = uc_script(rest->ranges[rest->count / 2].first);
        if (script != NULL)
            use_property(&out, script->name, charset_property(script->name), set, &rest);
    }
    if (rest->count > 1) {
        use_name(&out, "\\w", charset_shorthand('w', false), set, &rest);
        use_name(&out, "\\s", charset_shorthand('s', false), set, &rest);
    }
    put_ranges(&out, rest, as_label);
    return buffer_text(&out);
}

/* Negated if that is shorter. */
static const char *class_text(const CharSet *set, bool as_label) {
    if (set->count == 0)
        return "[^\\s\\S]";
    const char *members = class_body(set, as_label);
    const char *others = class_body(charset_complement(set), as_label);
    if (text_width(others) + strlen("^") < text_width(members))
        return textf("[^%s]", others);
    return textf("[%s]", members);
}

const char *charset_text(const CharSet *set) {
    const Letter letter = charset_single(set);
    if (letter == NO_LETTER)
        return charset_is_all(set) ? "." : class_text(set, false);
    Buffer out = {0};
    uint8_t bytes[4];
    put_quoted(&out, bytes, utf8_encode(letter, bytes));
    return buffer_text(&out);
}

const char *charset_label(const CharSet *set) {
    const Letter letter = charset_single(set);
    if (letter == NO_LETTER)
        return charset_is_all(set) ? "Σ" : class_text(set, true);
    Buffer glyph = {0};
    put_letter(&glyph, letter);
    /* These mean something else in a label, or would be overlooked. */
    if (letter != 0 &&
        (strstr("εϵΣ␣↵⊢⊣,.\"'`[{\\/", buffer_text(&glyph)) != NULL || letter_width(letter) == 0))
        return charset_text(set);
    glyph.count = 0;
    put_glyph(&glyph, letter);
    return buffer_text(&glyph);
}
