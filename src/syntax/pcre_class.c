/* Escapes and classes as PCRE2 reads them.
 *
 * Flag i adds other cases to the letters and ranges that are written out, by Unicode's rules, but
 * not to \w, \p{Lu} or any other named set. Only [:upper:] and [:lower:] become [:alpha:]. */
#include "syntax/pcre.h"

#include "text/spelling.h"

#include <ctype.h>
#include <string.h>

static ClassReading reading_of(RegexFlags flags) {
    return flags.unicode ? READING_PCRE_UCP : READING_ASCII;
}

static const CharSet *with_cases(const CharSet *set, RegexFlags flags) {
    return flags.caseless ? charset_caseless(set, true) : set;
}

const CharSet *pcre_literal_letters(Letter letter, RegexFlags flags) {
    return with_cases(charset_letter(letter), flags);
}

const CharSet *pcre_word_letters(RegexFlags flags) {
    return charset_shorthand_in('w', reading_of(flags));
}

/* ---- Escapes ---- */

/* An escape that names a set; NULL, with nothing read, if this is none. */
static const CharSet *parse_set_escape(Lexer *lexer, RegexFlags flags) {
    const size_t begin = lexer->at;
    const char letter = raw_accept_escape(lexer, "dDsSwWhHvVpP");
    if (letter == '\0')
        return NULL;
    const bool negated = isupper((unsigned char)letter) != 0;
    const char small = (char)tolower((unsigned char)letter);
    if (small == 'p') {
        const Property property = parse_property(lexer, begin, charset_pcre_property);
        return negated_if(negated != property.negated, property.letters);
    }
    if (small == 'h')
        return negated_if(negated, charset_horizontal_space());
    if (small == 'v')
        return negated_if(negated, charset_vertical_space());
    return negated_if(negated, charset_shorthand_in(small, reading_of(flags)));
}

static Letter parse_control_letter(Lexer *lexer, size_t begin) {
    const Letter letter = raw_next(lexer);
    if (letter < ' ' || letter > '~')
        fail_at(lexer_since(lexer, begin), "\\c needs a printable ASCII letter after it");
    return (Letter)toupper((int)letter) ^ 0x40;
}

/* An escape that stands for one letter. The caller has dealt with back-references. */
static Letter parse_letter_escape(Lexer *lexer) {
    const size_t begin = lexer->at++;
    Letter letter;
    if (raw_digits(lexer, OCTAL, 3, &letter) > 0)
        return letter;
    letter = raw_escaped_letter(lexer, begin);
    if (letter != 'v' && control_escape(letter) != NO_LETTER)
        return control_escape(letter);
    switch (letter) {
    case 'c':
        return parse_control_letter(lexer, begin);
    case 'o':
        return raw_braced_code(lexer, OCTAL, begin);
    case 'x':
        if (raw_sees(lexer, "{"))
            return raw_braced_code(lexer, HEXADECIMAL, begin);
        raw_digits(lexer, HEXADECIMAL, 2, &letter); /* without a digit it is NUL */
        return letter;
    case 'u':
        return raw_hexadecimal(lexer, 4, begin);
    case 'U':
        return raw_hexadecimal(lexer, 8, begin);
    case '8':
    case '9':
    case 'g': /* these come here only in a class */
        return letter;
    default:
        break;
    }
    if (letter == 'N' && sees_letter_name(lexer))
        return parse_letter_name(lexer, begin);
    if (is_name_letter(letter) && letter != '_')
        fail_at(lexer_since(lexer, begin), "PCRE has no escape \\%c here", (char)letter);
    return letter;
}

/* After \N a brace must open a count. */
static void refuse_other_brace(const Lexer *lexer, size_t begin) {
    Lexer ahead = *lexer;
    uint64_t number;
    if (!raw_accept(&ahead, "{"))
        return;
    const bool has_minimum = raw_number(&ahead, &number);
    if (raw_accept(&ahead, ","))
        raw_number(&ahead, &number);
    if (!has_minimum || !raw_sees(&ahead, "}"))
        fail_at((Range){lexer->source, begin, lexer->at + 1},
                "after \\N a brace holds a count or a letter's name\nwrite \\{ for a brace");
}

const CharSet *pcre_parse_escape(Lexer *lexer, RegexFlags flags) {
    const CharSet *set = parse_set_escape(lexer, flags);
    if (set != NULL)
        return set;
    Lexer ahead = *lexer;
    if (raw_accept(&ahead, "\\N") && !sees_letter_name(&ahead)) {
        refuse_other_brace(&ahead, lexer->at);
        *lexer = ahead;
        return charset_complement(charset_letter('\n'));
    }
    return pcre_literal_letters(parse_letter_escape(lexer), flags);
}

/* ---- Classes ---- */

/* At a `[`: the offset after `[:…:]`, `[.….]` or `[=…=]`, or 0 if it opens none of them. */
static size_t posix_item_end(const Lexer *lexer) {
    const char *text = lexer->source->text;
    if (!raw_sees(lexer, "[:") && !raw_sees(lexer, "[.") && !raw_sees(lexer, "[="))
        return 0;
    const char mark = text[lexer->at + 1];
    for (size_t at = lexer->at + 2; at + 2 <= lexer->end; at++) {
        if (text[at] == '\\' && (text[at + 1] == ']' || text[at + 1] == '\\'))
            at++;
        else if (text[at] == ']' || (text[at] == '[' && text[at + 1] == mark))
            return 0;
        else if (text[at] == mark && text[at + 1] == ']')
            return at + 2;
    }
    return 0;
}

static void refuse_collating_element(Range item) {
    if (item.source->text[item.begin + 1] != ':')
        fail_at(item, "PCRE does not support collating elements\nlist the letters, with \\[ for a "
                      "bracket");
}

/* NULL, with nothing read, if no POSIX class is next. */
static const CharSet *parse_posix_class(Lexer *lexer, RegexFlags flags) {
    const Range item = {lexer->source, lexer->at, posix_item_end(lexer)};
    if (item.end == 0)
        return NULL;
    refuse_collating_element(item);
    lexer->at += strlen("[:");
    const bool negated = raw_accept(lexer, "^");
    const char *name = range_text((Range){lexer->source, lexer->at, item.end - strlen(":]")});
    lexer->at = item.end;
    if (flags.caseless && !flags.unicode &&
        (text_equal(name, "upper") || text_equal(name, "lower")))
        name = "alpha";
    const CharSet *set = charset_posix(name, reading_of(flags));
    if (set == NULL)
        fail_at(item, "unknown class %s", printable_range(item));
    return negated_if(negated, set);
}

enum { FIRST_WIDE_LETTER = 0x100 };

typedef struct {
    Lexer *lexer;
    RegexFlags flags;
    size_t opening;
    bool quoting;
    LetterRanges written, named;
    bool takes_wide_letters, has_property; /* see add_named_set() */
} Class;

/* Passes \Q, \E, and blanks under flag xx. Fails at the end of the regex. */
static void skip_ignored(Class *class) {
    Lexer *lexer = class->lexer;
    for (size_t before = SIZE_MAX; lexer->at != before;) {
        before = lexer->at;
        if (raw_accept(lexer, "\\E"))
            class->quoting = false;
        else if (!class->quoting && raw_accept(lexer, "\\Q"))
            class->quoting = true;
        else if (!class->quoting && class->flags.extended_classes && !raw_accept(lexer, " "))
            raw_accept(lexer, "\t");
    }
    if (lexer->at == lexer->end)
        fail_unclosed_class(lexer, class->opening);
}

/* Whether this sign is next, with its meaning in a class. */
static bool sees_sign(Class *class, const char *sign) {
    skip_ignored(class);
    return !class->quoting && raw_sees(class->lexer, sign);
}

static const CharSet *parse_named_set(Class *class) {
    if (class->quoting)
        return NULL;
    const CharSet *set = parse_posix_class(class->lexer, class->flags);
    return set != NULL ? set : parse_set_escape(class->lexer, class->flags);
}

static Letter parse_member_letter(Class *class) {
    if (class->quoting || !raw_sees(class->lexer, "\\"))
        return raw_next(class->lexer);
    return parse_letter_escape(class->lexer);
}

static _Noreturn void fail_range_with_set(Range range) {
    fail_at(range, "PCRE2 allows no range from or to a set of letters\nwrite \\- for a hyphen");
}

/* Without (*UCP), PCRE2 10.42 keeps what \D, \S, \W and [:^name:] take above U+00FF in one flag. A
 * later POSIX class overwrites that flag, and a negated class with a \p ignores it. So
 * `[\W[:digit:]]` does not match €, while `[[:digit:]\W]` does. This is its answer, so it is ours.
 */
static void add_named_set(Class *class, const CharSet *set, Lexer written) {
    const bool is_posix = raw_sees(&written, "[:");
    const bool is_negated = raw_sees(&written, "[:^") || raw_accept_escape(&written, "DSW") != '\0';
    if (!class->flags.unicode && (is_posix || is_negated)) {
        class->takes_wide_letters = is_negated;
        set = charset_intersection(set, charset_range(0, FIRST_WIDE_LETTER - 1));
    } else if (raw_accept_escape(&written, "pP") != '\0') {
        class->has_property = true;
    }
    ranges_add_set(&class->named, set);
}

/* member = set | letter ("-" letter)? */
static void parse_member(Class *class) {
    Lexer *lexer = class->lexer;
    const size_t begin = lexer->at;
    const Lexer written = *lexer;
    const CharSet *set = parse_named_set(class);
    if (set != NULL) {
        if (raw_sees(lexer, "-") && !raw_sees(lexer, "-]") && lexer->at + 1 < lexer->end)
            fail_range_with_set((Range){lexer->source, begin, lexer->at + 1});
        add_named_set(class, set, written);
        return;
    }
    const Letter first = parse_member_letter(class);
    Letter last = first;
    if (sees_sign(class, "-")) {
        lexer->at++;
        if (sees_sign(class, "]"))
            PUSH(class->written, {'-', '-'});
        else if (parse_named_set(class) != NULL)
            fail_range_with_set(lexer_since(lexer, begin));
        else
            last = parse_member_letter(class);
    }
    PUSH(class->written, ordered_range(first, last, lexer_since(lexer, begin)));
}

/* class = "[" "^"? member+ "]", where the first member may be a `]` */
const CharSet *pcre_parse_class(Lexer *lexer, RegexFlags flags) {
    const Range item = {lexer->source, lexer->at, posix_item_end(lexer)};
    if (item.end != 0) {
        refuse_collating_element(item);
        fail_bare_posix_class(item);
    }
    Class class = {.lexer = lexer, .flags = flags, .opening = lexer->at++};
    const bool negated = sees_sign(&class, "^") && raw_accept(lexer, "^");
    skip_ignored(&class);
    do
        parse_member(&class);
    while (!sees_sign(&class, "]"));
    lexer->at++;
    if (class.takes_wide_letters && !(negated && class.has_property))
        PUSH(class.named, {FIRST_WIDE_LETTER, LAST_LETTER});
    ranges_add_set(&class.named, with_cases(charset_of_ranges(&class.written), flags));
    return negated_if(negated, charset_of_ranges(&class.named));
}
