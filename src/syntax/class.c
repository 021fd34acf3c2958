#include "syntax/class.h"

#include "syntax/extent.h"
#include "text/spelling.h"
#include "text/unicode.h"

#include <ctype.h>
#include <uniname.h>

/* ---- Parts that the dialects share ---- */

const CharSet *negated_if(bool negated, const CharSet *set) {
    return negated ? charset_complement(set) : set;
}

/* property = LETTER | "{" "^"? NAME "}" */
Property parse_property(Lexer *lexer, size_t begin, const CharSet *(*lookup)(const char *)) {
    const bool braced = raw_accept(lexer, "{");
    const bool negated = braced && raw_accept(lexer, "^");
    const size_t name_begin = lexer->at;
    do
        raw_next(lexer);
    while (braced && lexer->at < lexer->end && !raw_sees(lexer, "}"));
    const Range name = lexer_since(lexer, name_begin);
    if (braced && !raw_accept(lexer, "}"))
        fail_at(lexer_since(lexer, begin), "this property is never closed with `}`");
    const CharSet *letters = lookup(range_text(name));
    if (letters == NULL)
        fail_at(lexer_since(lexer, begin),
                "unknown Unicode property `%s`\ntry a category (\\p{L}, \\p{Nd}), a script "
                "(\\p{Greek}) or a binary property (\\p{Alphabetic})",
                printable_range(name));
    return (Property){letters, negated};
}

bool sees_letter_name(const Lexer *lexer) {
    Lexer ahead = *lexer;
    return raw_accept(&ahead, "{") && letter_is_ascii(raw_peek(&ahead)) &&
           isalpha((int)raw_peek(&ahead));
}

/* name = "{" ("U+" HEX+ | a Unicode name) "}" */
Letter parse_letter_name(Lexer *lexer, size_t begin) {
    const size_t first = ++lexer->at;
    Letter letter;
    const bool is_code =
        raw_accept(lexer, "U+") && raw_digits(lexer, HEXADECIMAL, SIZE_MAX, &letter) > 0;
    const size_t code_end = lexer->at;
    while (lexer->at < lexer->end && !raw_sees(lexer, "}"))
        raw_next(lexer);
    if (!is_code || lexer->at > code_end)
        letter = unicode_name_character(range_text(lexer_since(lexer, first)));
    if (!raw_accept(lexer, "}") || (!is_code && letter == UNINAME_INVALID) || !is_letter(letter))
        fail_at(lexer_since(lexer, begin), "this escape names no Unicode letter");
    return letter;
}

Letter control_escape(Letter letter) {
    static const struct {
        Letter written, meant;
    } escapes[] = {{'n', '\n'}, {'r', '\r'}, {'t', '\t'}, {'f', '\f'},
                   {'v', '\v'}, {'a', '\a'}, {'e', 0x1B}, {'b', '\b'}};
    for (size_t i = 0; i < COUNT_OF(escapes); i++)
        if (escapes[i].written == letter)
            return escapes[i].meant;
    return NO_LETTER;
}

LetterRange ordered_range(Letter first, Letter last, Range where) {
    if (last < first)
        fail_at(where, "this range runs backwards\nwrite \\- for a hyphen");
    return (LetterRange){first, last};
}

static const char *advice_on_first_bracket(const Lexer *lexer, size_t opening) {
    Lexer class = *lexer;
    class.at = opening;
    if (!raw_sees(&class, "[]") && !raw_sees(&class, "[^]"))
        return "";
    return "\na `]` that comes first is a member; [^\\s\\S] is no letter and [\\s\\S] is any";
}

void fail_unclosed_class(const Lexer *lexer, size_t opening) {
    fail_at((Range){lexer->source, opening, opening + 1}, "this `[` is never closed%s",
            advice_on_first_bracket(lexer, opening));
}

void fail_bare_posix_class(Range range) {
    fail_at(range, "a named class goes inside brackets\nwrite [%s]", printable_range(range));
}

/* ---- spanlab's own escapes ---- */

static const CharSet *with_cases(const CharSet *set, RegexFlags flags) {
    return flags.caseless ? charset_caseless(set, flags.unicode) : set;
}

const CharSet *literal_letters(Letter letter, RegexFlags flags) {
    return with_cases(charset_letter(letter), flags);
}

/* An escape that names a set; NULL, with nothing read, if this is none. */
static const CharSet *parse_set_escape(Lexer *lexer, RegexFlags flags) {
    Lexer ahead = *lexer;
    const size_t begin = lexer->at;
    const char letter = raw_accept_escape(&ahead, "dDwWsShHpPN");
    if (letter == '\0' || (letter == 'N' && sees_letter_name(&ahead)))
        return NULL;
    *lexer = ahead;
    const bool negated = isupper((unsigned char)letter) != 0;
    const char small = (char)tolower((unsigned char)letter);
    if (small == 'p') {
        const Property property = parse_property(lexer, begin, charset_property);
        return negated_if(negated != property.negated, with_cases(property.letters, flags));
    }
    if (letter == 'N')
        return charset_complement(charset_letter('\n'));
    if (small == 'h')
        return negated_if(negated, charset_union(charset_letter('\t'), charset_property("Zs")));
    return negated_if(negated, charset_shorthand(small, flags.unicode));
}

/* A letter, written as itself or as an escape. */
static Letter parse_letter(Lexer *lexer) {
    const size_t begin = lexer->at;
    if (!raw_accept(lexer, "\\"))
        return raw_next(lexer);
    Letter letter;
    if (raw_digits(lexer, OCTAL, 3, &letter) > 0)
        return letter;
    letter = raw_escaped_letter(lexer, begin);
    if (control_escape(letter) != NO_LETTER)
        return control_escape(letter);
    if (letter == 'x')
        return raw_hexadecimal(lexer, 2, begin);
    if (letter == 'u')
        return raw_hexadecimal(lexer, 4, begin);
    if (letter == 'U')
        return raw_hexadecimal(lexer, 8, begin);
    if (letter == 'N' && sees_letter_name(lexer))
        return parse_letter_name(lexer, begin);
    if (letter == 'c' && raw_peek(lexer) >= '?' && raw_peek(lexer) <= 'z')
        return (Letter)toupper((int)raw_next(lexer)) ^ 0x40; /* \cJ is Ctrl-J, the newline */
    if (is_name_letter(letter) && letter != '_')
        fail_at(lexer_since(lexer, begin), "unknown escape \\%c", (char)letter);
    return letter;
}

const CharSet *parse_escape(Lexer *lexer, RegexFlags flags) {
    const CharSet *set = parse_set_escape(lexer, flags);
    return set != NULL ? set : literal_letters(parse_letter(lexer), flags);
}

/* ---- spanlab's own classes ---- */

/* posix = "[:" "^"? NAME ":]"; NULL, with nothing read, if this is none */
static const CharSet *parse_posix(Lexer *lexer, RegexFlags flags) {
    Lexer ahead = *lexer;
    if (!raw_accept(&ahead, "[:"))
        return NULL;
    const bool negated = raw_accept(&ahead, "^");
    const char *name = raw_name(&ahead);
    if (name == NULL || !raw_accept(&ahead, ":]"))
        return NULL;
    const CharSet *set = charset_posix(name, READING_ASCII);
    if (set == NULL)
        fail_at(lexer_since(&ahead, lexer->at), "unknown class [:%s:]", abbreviated(name, 40));
    *lexer = ahead;
    return negated_if(negated, with_cases(set, flags));
}

static const CharSet *parse_named_set(Lexer *lexer, RegexFlags flags) {
    const CharSet *set = parse_posix(lexer, flags);
    return set != NULL ? set : parse_set_escape(lexer, flags);
}

/* Rust's difference, intersection and symmetric difference, after a first member. */
static void refuse_class_operation(const Lexer *lexer) {
    if (lexer->end - lexer->at > 2 &&
        (raw_sees(lexer, "--") || raw_sees(lexer, "&&") || raw_sees(lexer, "~~")))
        fail_at((Range){lexer->source, lexer->at, lexer->at + 2},
                "operations on classes are not supported\nlist the letters, or negate twice: "
                "[^\\W\\d] is \\w without \\d");
}

static void skip_blanks(Lexer *lexer, RegexFlags flags) {
    while (flags.extended_classes && raw_sees_one_of(lexer, " \t"))
        lexer->at++;
}

/* range = letter ("-" letter)?, where a hyphen before a set or at the end is a letter itself */
static LetterRange parse_range(Lexer *lexer, RegexFlags flags) {
    const size_t begin = lexer->at;
    const Letter first = parse_letter(lexer);
    Lexer ahead = *lexer;
    skip_blanks(&ahead, flags);
    if (raw_sees(&ahead, "--[") || !raw_accept(&ahead, "-"))
        return (LetterRange){first, first};
    skip_blanks(&ahead, flags);
    if (ahead.at == ahead.end || parse_named_set(&ahead, flags) != NULL)
        return (LetterRange){first, first};
    *lexer = ahead;
    const Letter last = parse_letter(lexer);
    return ordered_range(first, last, lexer_since(lexer, begin));
}

/* class = "[" "^"? (posix | set-escape | range)+ "]" */
const CharSet *parse_class(Lexer *lexer, RegexFlags flags) {
    const size_t begin = lexer->at;
    const size_t end = class_end(lexer->source->text, lexer->end, begin);
    if (end == UNENDED)
        fail_at(lexer_here(lexer), "this `[` is not closed on its line%s",
                advice_on_first_bracket(lexer, begin));
    Lexer whole = *lexer;
    if (parse_posix(&whole, flags) != NULL)
        fail_bare_posix_class(lexer_since(&whole, begin));
    Lexer inside = {.source = lexer->source, .at = begin + 1, .end = end - 1};
    lexer->at = end;
    skip_blanks(&inside, flags);
    const bool negated = raw_accept(&inside, "^");
    /* A named set has had its other cases before it was negated, so it is kept apart. */
    LetterRanges written = {0};
    LetterRanges named = {0};
    for (skip_blanks(&inside, flags); inside.at < inside.end; skip_blanks(&inside, flags)) {
        const CharSet *set = parse_named_set(&inside, flags);
        if (set != NULL)
            ranges_add_set(&named, set);
        else
            PUSH(written, parse_range(&inside, flags));
        refuse_class_operation(&inside);
    }
    ranges_add_set(&named, with_cases(charset_of_ranges(&written), flags));
    return negated_if(negated, charset_of_ranges(&named));
}
