/* Escapes and classes as Oniguruma's Ruby syntax reads them.
 *
 * \d, \s, \w and the POSIX classes are Unicode's, and \h is a hexadecimal digit. An unknown escape
 * is its letter. \xHH and octal escapes are bytes, so é is \xC3\xA9. Classes nest, and `&&`
 * intersects: `[a-z&&[^aeiou]]`. */
#include "syntax/ruby.h"

#include <ctype.h>
#include <string.h>
#include <unistr.h>

/* ---- Sets ---- */

static const CharSet *parse_set_escape(Lexer *lexer, bool in_class) {
    const size_t begin = lexer->at;
    const bool is_property = raw_sees(lexer, "\\p{") || raw_sees(lexer, "\\P{");
    const char letter = raw_accept_escape(lexer, is_property ? "pP" : "dDsSwWhH");
    if (letter == '\0')
        return NULL;
    const bool negated = isupper((unsigned char)letter) != 0;
    const char small = (char)tolower((unsigned char)letter);
    if (is_property) {
        const Property property = parse_property(lexer, begin, charset_oniguruma_property);
        return negated_if(negated != property.negated, property.letters);
    }
    if (small == 'h')
        return negated_if(negated, charset_posix("xdigit", READING_ASCII));
    if (small == 'w' && !in_class)
        return negated_if(negated, charset_oniguruma_word());
    return negated_if(negated, charset_shorthand_in(small, READING_ONIGURUMA));
}

const CharSet *ruby_parse_set_escape(Lexer *lexer) {
    return parse_set_escape(lexer, false);
}

/* ---- Letters ---- */

/* `\xHH` or `\ooo`; false, with nothing read, if neither is next. */
static bool parse_byte(Lexer *lexer, uint8_t *byte) {
    Lexer ahead = *lexer;
    Letter value;
    if (!raw_accept(&ahead, "\\"))
        return false;
    if (raw_accept(&ahead, "x")) {
        if (ahead.at == ahead.end || raw_sees(&ahead, "{"))
            return false;
        raw_digits(&ahead, HEXADECIMAL, 2, &value); /* without a digit it is NUL */
    } else if (raw_digits(&ahead, OCTAL, 3, &value) == 0) {
        return false;
    }
    if (value > UINT8_MAX)
        fail_at(lexer_since(&ahead, lexer->at), "an octal escape is a byte, so at most \\377");
    *byte = (uint8_t)value;
    *lexer = ahead;
    return true;
}

/* A letter; or, in a class, a byte that no letter starts with, which matches nothing. */
typedef struct {
    Letter value;
    bool is_stray_byte;
} Member;

static _Noreturn void fail_not_utf8(Range range, uint8_t lead) {
    fail_at(range,
            "in Ruby this escape is a byte, and these bytes are not UTF-8\nwrite \\u%04X "
            "for the letter U+%04X",
            lead, lead);
}

/* After the byte `lead`, whose escape starts at `begin`: the other bytes of its letter. */
static Member parse_rest_of_bytes(Lexer *lexer, uint8_t lead, size_t begin) {
    const uint8_t highest_lead = 0xF4;
    if (letter_is_ascii(lead))
        return (Member){lead, false};
    if (utf8_is_continuation(lead) || lead > highest_lead)
        return (Member){lead, true};
    uint8_t bytes[4] = {lead};
    const size_t length = utf8_length(lead);
    for (size_t i = 1; i < length; i++)
        if (!parse_byte(lexer, &bytes[i]))
            fail_not_utf8(lexer_since(lexer, begin), lead);
    if (u8_check(bytes, length) != NULL)
        fail_not_utf8(lexer_since(lexer, begin), lead);
    return (Member){utf8_decode(bytes), false};
}

/* After a backslash: `\n` and its like, `\cX` and `\C-X` for control, `\M-X` for the top bit, in
 * any order, as in `\M-\C-a`; or a letter that stands for itself. */
static Letter parse_named_escape(Lexer *lexer, size_t begin) {
    Letter keep = UINT32_MAX; /* the bits that the prefixes so far leave alone */
    Letter set = 0;
    for (;;) {
        const bool control = raw_accept(lexer, "c") || raw_accept(lexer, "C-");
        if (!control && !raw_accept(lexer, "M-"))
            break;
        if (control && raw_accept(lexer, "?"))
            return (0x7F & keep) | set;
        if (!control)
            set |= 0x80;
        keep &= control ? 0x9F : 0xFF;
        if (!raw_accept(lexer, "\\"))
            return (raw_escaped_letter(lexer, begin) & keep) | set;
    }
    Letter letter = raw_escaped_letter(lexer, begin);
    if (letter == 'C' || letter == 'M')
        fail_at(lexer_since(lexer, begin), "\\%c needs a hyphen and a letter after it",
                (char)letter);
    if (control_escape(letter) != NO_LETTER)
        letter = control_escape(letter);
    return (letter & keep) | set;
}

static bool sees_braced_digits(const Lexer *lexer, const char *opening, Radix radix) {
    Lexer ahead = *lexer;
    Letter value;
    return raw_accept(&ahead, opening) && raw_digits(&ahead, radix, 1, &value) == 1;
}

static Member parse_member_letter(Lexer *lexer) {
    const size_t begin = lexer->at;
    uint8_t byte;
    if (parse_byte(lexer, &byte))
        return parse_rest_of_bytes(lexer, byte, begin);
    if (!raw_accept(lexer, "\\"))
        return (Member){raw_next(lexer), false};
    if (sees_braced_digits(lexer, "x{", HEXADECIMAL) && raw_accept(lexer, "x"))
        return (Member){raw_braced_code(lexer, HEXADECIMAL, begin), false};
    if (sees_braced_digits(lexer, "o{", OCTAL) && raw_accept(lexer, "o"))
        return (Member){raw_braced_code(lexer, OCTAL, begin), false};
    if (lexer->at + 1 < lexer->end && raw_accept(lexer, "u"))
        return (Member){raw_hexadecimal(lexer, 4, begin), false};
    return (Member){parse_named_escape(lexer, begin), false};
}

Letter ruby_parse_letter(Lexer *lexer) {
    const size_t begin = lexer->at;
    const Member member = parse_member_letter(lexer);
    if (member.is_stray_byte)
        fail_not_utf8(lexer_since(lexer, begin), (uint8_t)member.value);
    return member.value;
}

/* ---- Classes ---- */

/* Whether `[:` is next and `:]` comes before any other `]` that is not escaped. Such a bracket
 * opens no inner class: it is a POSIX class, or else a letter. */
static bool sees_colons(const Lexer *lexer) {
    Lexer ahead = *lexer;
    if (!raw_accept(&ahead, "[:"))
        return false;
    while (!raw_sees(&ahead, ":]")) {
        const Letter letter = raw_next(&ahead);
        if (letter == NO_LETTER || letter == ']')
            return false;
        if (letter == '\\')
            raw_next(&ahead);
    }
    return true;
}

/* NULL, with nothing read, if no POSIX class is next. */
static const CharSet *parse_posix_class(Lexer *lexer) {
    const size_t longest_name = 21; /* with more letters, Oniguruma sees no misspelt name */
    if (!sees_colons(lexer))
        return NULL;
    Lexer ahead = *lexer;
    raw_accept(&ahead, "[:");
    const bool negated = raw_accept(&ahead, "^");
    const size_t begin = ahead.at;
    for (size_t i = 0; i < longest_name && !raw_sees_one_of(&ahead, ":]"); i++)
        raw_next(&ahead);
    const char *name = range_text(lexer_since(&ahead, begin));
    if (!raw_accept(&ahead, ":]"))
        return NULL;
    const CharSet *set = charset_posix(name, READING_ONIGURUMA);
    const Range range = lexer_since(&ahead, lexer->at);
    if (set == NULL)
        fail_at(range, "unknown class %s", printable_range(range));
    *lexer = ahead;
    return negated_if(negated, set);
}

static const CharSet *parse_named_set(Lexer *lexer) {
    const CharSet *set = parse_posix_class(lexer);
    return set != NULL ? set : parse_set_escape(lexer, true);
}

static bool sees_inner_class(const Lexer *lexer) {
    return raw_sees(lexer, "[") && !sees_colons(lexer);
}

static bool members_end(const Lexer *lexer) {
    return lexer->at == lexer->end || raw_sees(lexer, "]") || raw_sees(lexer, "&&");
}

/* The members of one operand of `&&`. */
typedef struct {
    LetterRanges ranges;
    bool negated; /* it is inside a class that is */
} Members;

static RubyClass parse_class_within(Lexer *lexer, bool within_negated);

/* Stray bytes are no letters, so `[\x00-\xFF]` is ASCII. In a negated class Oniguruma sometimes
 * compares them with the first byte of a letter; Ruby itself rejects them, and so do we. */
static void add_range(Members *members, Member first, Member last, Range where) {
    if (members->negated && (first.is_stray_byte || last.is_stray_byte))
        fail_not_utf8(where, (uint8_t)(last.is_stray_byte ? last.value : first.value));
    LetterRange range = ordered_range(first.value, last.value, where);
    if (last.is_stray_byte && (first.is_stray_byte || letter_is_ascii(first.value)))
        range.last = 0x7F;
    if (range.first <= range.last)
        PUSH(members->ranges, range);
}

/* member = class | set | letter ("-" letter)? */
static void parse_member(Lexer *lexer, Members *members) {
    LetterRanges *ranges = &members->ranges;
    const size_t begin = lexer->at;
    if (sees_inner_class(lexer)) {
        const RubyClass inner = parse_class_within(lexer, members->negated);
        ranges_add_set(ranges, negated_if(inner.negated, inner.members));
        return;
    }
    const CharSet *set = parse_named_set(lexer);
    if (set != NULL) {
        ranges_add_set(ranges, set);
        if (raw_accept(lexer, "-"))
            PUSH(*ranges, {'-', '-'});
        return;
    }
    const Member first = parse_member_letter(lexer);
    Member last = first;
    Lexer ahead = *lexer;
    if (raw_accept(&ahead, "-") && !members_end(&ahead)) {
        *lexer = ahead;
        if (sees_inner_class(lexer)) /* Oniguruma forgets the `a-` of `[a-[b]]` */
            return;
        if (parse_named_set(lexer) != NULL)
            fail_at(lexer_since(lexer, begin),
                    "a range cannot end at a set of letters\nwrite \\- for a hyphen");
        last = parse_member_letter(lexer);
    }
    add_range(members, first, last, lexer_since(lexer, begin));
}

/* class = "[" "^"? member* ("&&" member*)* "]", where the first member may be a `]` */
static RubyClass parse_class_within(Lexer *lexer, bool within_negated) {
    const size_t opening = lexer->at++;
    lex_enter(lexer, opening);
    RubyClass class = {.members = charset_all(), .negated = raw_accept(lexer, "^")};
    Members members = {.negated = within_negated || class.negated};
    if (raw_sees(lexer, "]"))
        parse_member(lexer, &members);
    do {
        while (!members_end(lexer))
            parse_member(lexer, &members);
        class.members = charset_intersection(class.members, charset_of_ranges(&members.ranges));
        members.ranges.count = 0;
    } while (raw_accept(lexer, "&&"));
    if (!raw_accept(lexer, "]"))
        fail_unclosed_class(lexer, opening);
    lexer->nesting--;
    return class;
}

RubyClass ruby_parse_class(Lexer *lexer) {
    return parse_class_within(lexer, false);
}
