/* The labels are what counts, since those are what a person sees and edits. A label is first
 * decoded into what Graphviz would show. That is cut into items at commas and line breaks, and each
 * item is put into the language's syntax, so that the spellings of pictures and of scripts are both
 * read:
 *
 *     a\l&#949;, x⊢, [␣\n]    becomes    "a", ε, x⊢, [ \n]
 *
 * `\n` and `\r` have two meanings: a line break to Graphviz, and a letter to the language. They are
 * the letter inside quotes or brackets, and where they are a whole item. */
#include "import/dot_label.h"

#include "syntax/extent.h"
#include "syntax/tree.h"
#include "text/spelling.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { OPEN_BOX = 0x2423, RETURN_ARROW = 0x21B5 };

const char *unescape_dot_string(const char *text) {
    Buffer plain = {0};
    while (*text != '\0') {
        put_char(&plain, *text);
        if (text_starts_with(text, "&amp;"))
            text += strlen("&amp;");
        else if (text_starts_with(text, "\\\\"))
            text += 2;
        else
            text++;
    }
    return buffer_text(&plain);
}

/* Each line names the letters from one code point on, as HTML 4 does; `-` skips one. */
static Letter named_entity(const char *name, size_t length) {
    static const struct {
        Letter first;
        const char *names;
    } ranges[] = {
        {'"', "quot - - - amp apos"},
        {'<', "lt - gt"},
        {0xA0,
         "nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr "
         "deg plusmn sup2 sup3 acute micro para middot cedil sup1 ordm raquo frac14 frac12 "
         "frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute Ecirc "
         "Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash "
         "Ugrave Uacute Ucirc Uuml Yacute THORN szlig agrave aacute acirc atilde auml aring "
         "aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde ograve "
         "oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml"},
        {0x391,
         "Alpha Beta Gamma Delta Epsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi "
         "Rho - Sigma Tau Upsilon Phi Chi Psi Omega"},
        {0x3B1,
         "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi "
         "rho sigmaf sigma tau upsilon phi chi psi omega"},
        {0x20AC, "euro"},
        {0x2190, "larr uarr rarr darr"},
        {RETURN_ARROW, "crarr"},
        {0x2205, "empty"}};
    for (size_t i = 0; i < COUNT_OF(ranges); i++) {
        Letter letter = ranges[i].first;
        for (const char *known = ranges[i].names; *known != '\0'; letter++) {
            const size_t known_length = strcspn(known, " ");
            if (known_length == length && *known != '-' && strncmp(known, name, length) == 0)
                return letter;
            known += known_length + strspn(known + known_length, " ");
        }
    }
    return NO_LETTER;
}

static Letter numbered_entity(const char *number, size_t length) {
    const bool hexadecimal = *number == 'x' || *number == 'X';
    const char *digits = hexadecimal ? number + 1 : number;
    const size_t count = strspn(digits, hexadecimal ? "0123456789abcdefABCDEF" : "0123456789");
    const unsigned long code = strtoul(digits, NULL, hexadecimal ? 16 : 10);
    const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
    if (digits + count != number + length || code == 0 || code > LAST_LETTER || is_surrogate)
        return NO_LETTER;
    return (Letter)code;
}

/* Decodes the entity at `text`, and returns its length; 0 if there is none. */
static size_t decode_entity(const char *text, Buffer *out) {
    const size_t length = strcspn(text + 1, "; &");
    if (text[0] != '&' || length == 0 || text[1 + length] != ';')
        return 0;
    const Letter letter =
        text[1] == '#' ? numbered_entity(text + 2, length - 1) : named_entity(text + 1, length);
    if (letter == NO_LETTER)
        return 0;
    put_letter(out, letter);
    return length + 2;
}

/* The length of the tag at `text`. One that ends a line or a cell parts two items. */
static size_t decode_tag(const char *text, Buffer *out) {
    if (strncasecmp(text, "<br", 3) == 0 || strncasecmp(text, "</td", 4) == 0)
        put_char(out, '\n');
    const char *end = strchr(text, '>');
    return end == NULL ? strlen(text) : (size_t)(end - text) + 1;
}

/* The label as it is shown, with a newline for each break that can be nothing else. */
typedef struct {
    Buffer text;
    Ids maybe_breaks; /* where `\n` and `\r` stand that Graphviz would take for breaks */
} Shown;

static Shown decode_label(const char *label, bool html) {
    Shown shown = {0};
    while (*label != '\0') {
        const size_t entity = decode_entity(label, &shown.text);
        if (entity > 0) {
            label += entity;
        } else if (html && *label == '<') {
            label += decode_tag(label, &shown.text);
        } else if (!html && text_starts_with(label, "\\\\")) {
            put_char(&shown.text, '\\');
            label += 2;
        } else if (!html && (text_starts_with(label, "\\l") || text_starts_with(label, "\r\n"))) {
            put_char(&shown.text, '\n');
            label += 2;
        } else {
            if (!html && (text_starts_with(label, "\\n") || text_starts_with(label, "\\r")))
                PUSH(shown.maybe_breaks, (uint32_t)shown.text.count);
            put_char(&shown.text, *label++);
        }
    }
    buffer_text(&shown.text);
    return shown;
}

/* The length of the line break at a place, or 0. */
static size_t break_at(const Shown *shown, size_t at) {
    if (shown->text.at[at] == '\n')
        return 1;
    const bool found =
        ids_find(shown->maybe_breaks.at, shown->maybe_breaks.count, (uint32_t)at) != SIZE_MAX;
    return found ? 2 : 0;
}

/* The place of the first of `stops` from `at` on that is not in a variable's backquotes. */
static size_t skip_names(const char *text, size_t at, const char *stops) {
    for (; strchr(stops, text[at]) == NULL; at++) {
        const char *closing = text[at] == '`' ? strchr(text + at + 1, '`') : NULL;
        if (closing != NULL)
            at = (size_t)(closing - text);
    }
    return at;
}

/* The length of the class or quotation that `text` starts with. If it starts with none, or that is
 * never closed, that of its first letter. A name is left to skip_names(). */
static size_t bracketed_length(const char *text) {
    const size_t length = strlen(text);
    size_t end = length;
    if (text[0] == '[') {
        end = class_end(text, length, 0);
        return end == UNENDED ? 1 : end;
    }
    if (text[0] == '`' && strstr(text + 1, "`⊢") == NULL) /* the letter, and no name */
        return 1;
    if (text[0] == '`')
        return 0;
    if (text[0] == '{')
        end = skip_names(text, 1, "}");
    else if (text[0] == '\'')
        end = 1 + strcspn(text + 1, "'");
    else if (text[0] == '"')
        for (end = 1; end < length && text[end] != '"'; end++)
            if (text[end] == '\\')
                end++;
    return end < length ? end + 1 : utf8_length((uint8_t)text[0]);
}

/* Where the item that starts at `begin` ends. */
static size_t item_end(const Shown *shown, size_t begin) {
    const char *text = shown->text.at;
    size_t end = begin + bracketed_length(text + begin);
    for (;; end++) {
        end = skip_names(text, end, ",\n\\");
        if (text[end] != '\\' || break_at(shown, end) > 0)
            return end;
    }
}

/* Past the spaces and line breaks before an item. */
static size_t item_begin(const Shown *shown, size_t at, bool after_break) {
    const char *text = shown->text.at;
    for (;;) {
        at += strspn(text + at, " \t");
        const size_t length = break_at(shown, at);
        const char next = text[at + length + strspn(text + at + length, " ")];
        const bool is_whole_item = length == 2 && !after_break && (next == ',' || next == '\0');
        if (length == 0 || is_whole_item)
            return at;
        at += length;
        after_break = true;
    }
}

static void put_without_glyphs(Buffer *out, const char *text) {
    for (size_t at = 0; text[at] != '\0';) {
        const Letter letter = utf8_next(text, &at);
        if (letter == OPEN_BOX)
            put_char(out, ' ');
        else if (letter == RETURN_ARROW)
            put(out, "\\n");
        else
            put_letter(out, letter);
    }
}

static void translate_item(Buffer *out, const char *item) {
    for (Assertion assertion = 0; assertion <= ASSERT_NO_UNICODE_BOUNDARY; assertion++)
        if (text_equal(item, assertion_symbol(assertion))) {
            put(out, assertion_text(assertion));
            return;
        }
    const size_t length = strlen(item);
    const bool one_letter = utf8_length((uint8_t)item[0]) == length;
    const bool is_glyph = one_letter && strstr("␣↵", item) != NULL;
    const bool is_sign = one_letter && strstr("εϵΣ.⊣", item) != NULL;
    if (one_letter && !is_glyph && !is_sign) {
        put_quoted(out, item, length);
    } else if (is_glyph || item[0] == '\\') {
        put_char(out, '"');
        put_without_glyphs(out, item);
        put_char(out, '"');
    } else if (item[0] == '[') {
        put_without_glyphs(out, item);
    } else {
        put(out, item);
    }
}

const char *translate_dot_label(const char *label, bool html) {
    const Shown shown = decode_label(label, html);
    const char *text = shown.text.at;
    Buffer out = {0};
    for (size_t at = item_begin(&shown, 0, false); text[at] != '\0';) {
        const size_t end = item_end(&shown, at);
        size_t length = end - at;
        while (length > 1 && strchr(" \t", text[at + length - 1]) != NULL)
            length--;
        if (out.count > 0)
            put(&out, ", ");
        translate_item(&out, text_copy(text + at, length));
        if (text[end] == ',')
            at = item_begin(&shown, end + 1, false);
        else
            at = item_begin(&shown, end, true);
    }
    return buffer_text(&out);
}
