#include "syntax/class.h"

#include "syntax/extent.h"
#include "text/spelling.h"
#include "text/unicode.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <uniname.h>

static const CharSet *with_cases(const CharSet *set, RegexFlags flags) {
    return flags.caseless ? charset_caseless(set, flags.unicode) : set;
}

const CharSet *literal_letters(Letter letter, RegexFlags flags) {
    return with_cases(charset_letter(letter), flags);
}

static const CharSet *negated_if(bool negated, const CharSet *set) {
    return negated ? charset_complement(set) : set;
}

/* property = LETTER | "{" "^"? NAME "}" */
static const CharSet *parse_property(Lexer *lexer, RegexFlags flags, bool negated, size_t begin) {
    const bool braced = raw_accept(lexer, "{");
    negated ^= braced && raw_accept(lexer, "^");
    const size_t name_begin = lexer->at;
    do
        raw_next(lexer);
    while (braced && lexer->at < lexer->end && !raw_sees(lexer, "}"));
    const char *name = range_text(lexer_since(lexer, name_begin));
    if (braced && !raw_accept(lexer, "}"))
        fail_at(lexer_since(lexer, begin), "this property is never closed with `}`");
    const CharSet *set = charset_property(name);
    if (set == NULL)
        fail_at(lexer_since(lexer, begin),
                "unknown Unicode property `%s`\ntry a category (\\p{L}, \\p{Nd}), a script "
                "(\\p{Greek}) or a binary property (\\p{Alphabetic})",
                abbreviated(name, 40));
    return negated_if(negated, with_cases(set, flags));
}

/* After \N: braces that hold a name, and not a count. */
static bool sees_letter_name(const Lexer *lexer) {
    Lexer ahead = *lexer;
    return raw_accept(&ahead, "{") && raw_peek(&ahead) < 0x80 && isalpha((int)raw_peek(&ahead));
}

/* name = "{" ("U+" HEX+ | a Unicode name) "}" */
static Letter parse_letter_name(Lexer *lexer, size_t begin) {
    const size_t first = ++lexer->at;
    while (lexer->at < lexer->end && !raw_sees(lexer, "}"))
        raw_next(lexer);
    const char *name = range_text(lexer_since(lexer, first));
    char *rest = NULL;
    const unsigned long letter = text_starts_with(name, "U+") && isxdigit((unsigned char)name[2])
                                     ? strtoul(name + 2, &rest, 16)
                                     : unicode_name_character(name);
    if (!raw_accept(lexer, "}") || (rest != NULL && *rest != '\0') || letter == UNINAME_INVALID ||
        letter > LAST_LETTER || (letter >= 0xD800 && letter < 0xE000))
        fail_at(lexer_since(lexer, begin), "this escape names no Unicode letter");
    return (Letter)letter;
}

/* An escape that names a set; NULL, with nothing read, if this is none. */
static const CharSet *parse_set_escape(Lexer *lexer, RegexFlags flags) {
    Lexer ahead = *lexer;
    const size_t begin = lexer->at;
    const Letter letter = raw_accept(&ahead, "\\") ? raw_next(&ahead) : 0;
    if (letter == 0 || letter >= 0x80 || strchr("dDwWsShHpPN", (int)letter) == NULL ||
        (letter == 'N' && sees_letter_name(&ahead)))
        return NULL;
    *lexer = ahead;
    const bool negated = isupper((int)letter) != 0;
    const char lower = (char)tolower((int)letter);
    if (lower == 'p')
        return parse_property(lexer, flags, negated, begin);
    if (lower == 'n')
        return charset_complement(charset_letter('\n'));
    if (lower == 'h')
        return negated_if(negated, charset_union(charset_letter('\t'), charset_property("Zs")));
    return negated_if(negated, charset_shorthand(lower, flags.unicode));
}

static Letter parse_octal(Lexer *lexer, Letter value) {
    for (int digits = 0; digits < 2 && raw_peek(lexer) >= '0' && raw_peek(lexer) <= '7'; digits++)
        value = value * 8 + raw_next(lexer) - '0';
    return value;
}

static Letter parse_letter(Lexer *lexer) {
    static const char escapes[] = "n\nr\rt\tf\fv\va\ae\033b\b";
    const size_t begin = lexer->at;
    if (!raw_accept(lexer, "\\"))
        return raw_next(lexer);
    const Letter letter = raw_next(lexer);
    if (letter == NO_LETTER)
        fail_at(lexer_since(lexer, begin), "nothing follows this backslash\nwrite \\\\ for one");
    for (const char *pair = escapes; *pair != '\0'; pair += 2)
        if (letter == (Letter)pair[0])
            return (Letter)pair[1];
    if (letter == 'x' || letter == 'u' || letter == 'U')
        return raw_hexadecimal(lexer, letter == 'x' ? 2 : letter == 'u' ? 4 : 8, begin);
    if (letter == 'N' && sees_letter_name(lexer))
        return parse_letter_name(lexer, begin);
    if (letter >= '0' && letter <= '7')
        return parse_octal(lexer, letter - '0');
    if (letter == 'c' && raw_peek(lexer) >= '?' && raw_peek(lexer) <= 'z')
        return (Letter)toupper((int)raw_next(lexer)) ^ 0x40;
    if (is_name_letter(letter) && letter != '_')
        fail_at(lexer_since(lexer, begin), "unknown escape \\%c", (char)letter);
    return letter;
}

const CharSet *parse_escape(Lexer *lexer, RegexFlags flags) {
    const CharSet *set = parse_set_escape(lexer, flags);
    return set != NULL ? set : literal_letters(parse_letter(lexer), flags);
}

/* posix = "[:" "^"? NAME ":]" */
static const CharSet *parse_posix(Lexer *lexer, RegexFlags flags) {
    Lexer ahead = *lexer;
    if (!raw_accept(&ahead, "[:"))
        return NULL;
    const bool negated = raw_accept(&ahead, "^");
    const char *name = raw_name(&ahead);
    if (name == NULL || !raw_accept(&ahead, ":]"))
        return NULL;
    const CharSet *set = charset_posix(name);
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

/* range = letter ("-" letter)? */
static LetterRange parse_range(Lexer *lexer, RegexFlags flags) {
    const size_t begin = lexer->at;
    const Letter first = parse_letter(lexer);
    Lexer ahead = *lexer;
    if (raw_sees(&ahead, "--[") || !raw_accept(&ahead, "-") || ahead.at == ahead.end ||
        parse_named_set(&ahead, flags) != NULL)
        return (LetterRange){first, first};
    *lexer = ahead;
    const Letter last = parse_letter(lexer);
    if (last < first)
        fail_at(lexer_since(lexer, begin), "this range runs backwards\nwrite \\- for a hyphen");
    return (LetterRange){first, last};
}

/* class = "[" "^"? (posix | set-escape | range)+ "]" */
const CharSet *parse_class(Lexer *lexer, RegexFlags flags) {
    const size_t begin = lexer->at;
    const size_t end = class_end(lexer->source->text, lexer->end, begin);
    if (end == UNENDED)
        fail_at(lexer_here(lexer), "this `[` is not closed on its line%s",
                raw_sees(lexer, "[]") || raw_sees(lexer, "[^]")
                    ? "\na `]` that comes first is a member; [^\\s\\S] is no letter and . is any"
                    : "");
    Lexer whole = *lexer;
    if (parse_posix(&whole, flags) != NULL)
        fail_at(lexer_since(&whole, begin), "a named class goes inside brackets\nwrite [%s]",
                range_text(lexer_since(&whole, begin)));
    Lexer inside = {.source = lexer->source, .at = begin + 1, .end = end - 1};
    lexer->at = end;
    const bool negated = raw_accept(&inside, "^");
    LetterRanges written = {0};
    LetterRanges named = {0};
    while (inside.at < inside.end) {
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
