/* The grammar, in which white space means nothing:
 *
 *     union    = concat (("+" | "∪" | "|" | "∨") concat)*
 *     concat   = postfix (("·" | "∘")? postfix)*
 *     postfix  = primary ("*" | "?" | "⁺" | "^" exponent)*
 *     exponent = "+" | "*" | NUMBER | "{" exponent "}"
 *     primary  = "(" union ")" | variable "{" union? "}" | "ε" | "λ" | "∅" | "Σ" | "\" LETTER |
 * LETTER variable = ALPHABETIC DIGIT* | "`" NAME "`"
 *
 * Letters stand side by side without quotes, so a variable's name is one letter, as in the paper's
 * ax{b}. A sign that means different things in different books, such as `.`, is refused rather than
 * guessed at. */
#include "syntax/textbook.h"

#include "text/names.h"
#include "text/spelling.h"

#include <string.h>
#include <unictype.h>

typedef struct {
    Nodes letters; /* of the string, each with its place in the source */
    size_t at;
    Range whole;
    size_t nesting;
} Reader;

static const char UNION_SIGNS[] = "+∪|∨";
static const char CONCAT_SIGNS[] = "·⋅∘";
static const char EMPTY_WORD_SIGNS[] = "εϵλΛ";
static const char EMPTY_SET_SIGNS[] = "∅Ø";

static const Node *parse_union(Reader *reader);

/* ---- Letters ---- */

static Letter letter_at(const Reader *reader, size_t place) {
    if (place >= reader->letters.count)
        return NO_LETTER;
    return charset_single(reader->letters.at[place]->letters);
}

/* Skips white space, and returns the next letter without taking it. */
static Letter peek(Reader *reader) {
    while (reader->at < reader->letters.count &&
           uc_is_property_white_space(letter_at(reader, reader->at)))
        reader->at++;
    return letter_at(reader, reader->at);
}

static const char *letter_text(Letter letter) {
    Buffer text = {0};
    put_letter(&text, letter);
    return buffer_text(&text);
}

static bool sees(Reader *reader, const char *signs) {
    const Letter letter = peek(reader);
    return letter != NO_LETTER && letter != 0 && strstr(signs, letter_text(letter)) != NULL;
}

static bool accept(Reader *reader, const char *signs) {
    if (!sees(reader, signs))
        return false;
    reader->at++;
    return true;
}

/* The range of one letter. Past the last, that of the closing quote. */
static Range range_at(const Reader *reader, size_t place) {
    if (place < reader->letters.count)
        return reader->letters.at[place]->range;
    Range end = reader->whole;
    if (end.end > end.begin)
        end.begin = end.end - 1;
    return end;
}

/* From the letter `first` to the last one taken that is no white space. */
static Range range_since(const Reader *reader, size_t first) {
    size_t last = reader->at - 1;
    while (last > first && uc_is_property_white_space(letter_at(reader, last)))
        last--;
    Range range = range_at(reader, first);
    const Range end = range_at(reader, last);
    if (end.source == range.source && end.end > range.end)
        range.end = end.end;
    return range;
}

static size_t next_place(Reader *reader) {
    peek(reader);
    return reader->at;
}

static bool is_digit(Letter letter) {
    return letter >= '0' && letter <= '9';
}

/* ---- Primaries ---- */

/* What stands between a bracket, which is next, and its partner. */
static const Node *parse_enclosed(Reader *reader, const char *closing, bool may_be_empty) {
    const size_t opening = reader->at++;
    if (++reader->nesting > DEEPEST_NESTING)
        fail_at(range_at(reader, opening), "this is nested more than %d deep", DEEPEST_NESTING);
    const Node *inner = may_be_empty && sees(reader, closing)
                            ? node_empty(range_at(reader, opening))
                            : parse_union(reader);
    if (!accept(reader, closing))
        fail_at(range_at(reader, opening), "this bracket is never closed\nadd a `%s`", closing);
    reader->nesting--;
    return inner;
}

static const char *parse_quoted_name(Reader *reader) {
    const size_t first = reader->at++;
    Buffer name = {0};
    while (letter_at(reader, reader->at) != '`' && letter_at(reader, reader->at) != NO_LETTER)
        put_letter(&name, letter_at(reader, reader->at++));
    const bool closed = accept(reader, "`");
    if (!closed || strlen(buffer_text(&name)) != name.count || !is_name(buffer_text(&name)) ||
        !sees(reader, "{"))
        fail_at(range_since(reader, first),
                "expected a variable's name in backquotes, and its braces: `name`{…}");
    return buffer_text(&name);
}

static bool starts_a_name(Letter letter) {
    return letter != NO_LETTER && uc_is_alpha(letter) && is_name(letter_text(letter));
}

/* Somebody who writes name{a} hardly means the letters n, a, m and the variable e. */
static void note_if_name_is_cut(const Reader *reader, size_t first, const char *name) {
    enum { SUSPICIOUS = 2 }; /* letters right before the variable */
    size_t begin = first;
    while (begin > 0 && starts_a_name(letter_at(reader, begin - 1)))
        begin--;
    if (first - begin < SUSPICIOUS)
        return;
    Buffer before = {0};
    for (size_t place = begin; place < first; place++)
        put_letter(&before, letter_at(reader, place));
    const char *letters = abbreviated(buffer_text(&before), 20);
    task_note("%s%s{…} is read as the letters %s and then the variable %s\n"
              "a longer name goes in backquotes: `%s%s`{…}",
              letters, name, letters, name, letters, name);
}

/* The name of a variable whose brace is then next; otherwise NULL, and nothing is taken. */
static const char *parse_variable(Reader *reader) {
    if (sees(reader, "`"))
        return parse_quoted_name(reader);
    const size_t first = reader->at;
    if (!starts_a_name(letter_at(reader, first)))
        return NULL;
    Buffer name = {0};
    do
        put_letter(&name, letter_at(reader, reader->at++));
    while (is_digit(letter_at(reader, reader->at)));
    if (!sees(reader, "{")) {
        reader->at = first;
        return NULL;
    }
    note_if_name_is_cut(reader, first, buffer_text(&name));
    return buffer_text(&name);
}

static void refuse_unclear_sign(Reader *reader) {
    static const struct {
        const char *signs, *advice;
    } unclear[] = {
        {".", "write Σ for any letter, and nothing for a concatenation"},
        {"!", "write λ or ε for the empty word"},
        {"[]", "write round brackets, and (a+b) for a choice of letters"},
        {"{", "write (a+b) for the set {a,b}, a^3 for aaa, and x{…} to capture"},
        {"∩", "write intersect(textbook('…'), textbook('…'))"},
    };
    for (size_t i = 0; i < COUNT_OF(unclear); i++)
        if (sees(reader, unclear[i].signs)) {
            const char *sign = letter_text(peek(reader));
            fail_at(range_at(reader, reader->at),
                    "`%s` is no part of textbook notation\n%s; \\%s is the letter itself", sign,
                    unclear[i].advice, sign);
        }
}

static bool sees_operand(Reader *reader) {
    return peek(reader) != NO_LETTER && !sees(reader, UNION_SIGNS) && !sees(reader, CONCAT_SIGNS) &&
           !sees(reader, ")}*?^⁺∗");
}

static _Noreturn void fail_without_operand(Reader *reader) {
    size_t before = next_place(reader);
    while (before > 0 && uc_is_property_white_space(letter_at(reader, before - 1)))
        before--;
    if (before > 0 && letter_at(reader, before - 1) == '+')
        fail_at(range_at(reader, before - 1),
                "this + is a union, and has nothing on its right\nwrite ^+ for one or more");
    fail_at(range_at(reader, reader->at),
            "expected a letter, ε, ∅, Σ or a bracket\nthe empty word is written ε or λ");
}

static const Node *parse_primary(Reader *reader) {
    if (!sees_operand(reader))
        fail_without_operand(reader);
    refuse_unclear_sign(reader);
    const size_t first = reader->at;
    if (sees(reader, "("))
        return parse_enclosed(reader, ")", false);
    if (accept(reader, EMPTY_WORD_SIGNS))
        return node_empty(range_at(reader, first));
    if (accept(reader, EMPTY_SET_SIGNS))
        return node_letters(charset_none(), range_at(reader, first));
    if (accept(reader, "Σ∑"))
        return node_letters(charset_all(), range_at(reader, first));
    const char *variable = parse_variable(reader);
    if (variable != NULL) {
        const Node *body = parse_enclosed(reader, "}", true);
        return node_capture(variable, body, range_since(reader, first));
    }
    if (accept(reader, "\\") && reader->at == reader->letters.count)
        fail_at(range_at(reader, first), "no letter follows this backslash");
    const Letter letter = letter_at(reader, reader->at++);
    return node_letters(charset_letter(letter), range_since(reader, first));
}

/* ---- Operators ---- */

typedef struct {
    uint32_t min, max;
} Rounds;

/* What follows a `^`. A space ends a number, so that 0^2 1 can be written. */
static Rounds parse_exponent(Reader *reader) {
    const size_t first = reader->at - 1;
    const bool braced = accept(reader, "{");
    Rounds rounds = {0, UNBOUNDED};
    if (accept(reader, "+")) {
        rounds.min = 1;
    } else if (is_digit(peek(reader))) {
        while (is_digit(letter_at(reader, reader->at)) && rounds.min <= MOST_REPETITIONS)
            rounds.min = rounds.min * 10 + (letter_at(reader, reader->at++) - '0');
        if (rounds.min > MOST_REPETITIONS)
            fail_at(range_since(reader, first), "an exponent can be %d at most", MOST_REPETITIONS);
        rounds.max = rounds.min;
    } else if (!accept(reader, "*∗")) {
        fail_at(range_at(reader, reader->at), "expected +, * or a number after the ^\n"
                                              "an unknown exponent, as in a^n, is written a*");
    }
    if (braced && !accept(reader, "}"))
        fail_at(range_at(reader, reader->at), "expected the `}` of the exponent");
    return rounds;
}

static const Node *parse_postfix(Reader *reader) {
    const size_t first = next_place(reader);
    const Node *node = parse_primary(reader);
    for (;;) {
        Rounds rounds = {0, UNBOUNDED};
        if (accept(reader, "^"))
            rounds = parse_exponent(reader);
        else if (accept(reader, "⁺"))
            rounds.min = 1;
        else if (accept(reader, "?"))
            rounds.max = 1;
        else if (!accept(reader, "*∗"))
            return node;
        node = node_repeat(node, rounds.min, rounds.max, range_since(reader, first));
    }
}

static const Node *parse_concat(Reader *reader) {
    const size_t first = next_place(reader);
    Nodes parts = {0};
    do
        PUSH(parts, parse_postfix(reader));
    while (accept(reader, CONCAT_SIGNS) || sees_operand(reader));
    return node_concat(&parts, range_since(reader, first));
}

static const Node *parse_union(Reader *reader) {
    const size_t first = next_place(reader);
    Nodes parts = {0};
    do
        PUSH(parts, parse_concat(reader));
    while (accept(reader, UNION_SIGNS));
    return node_union(&parts, range_since(reader, first));
}

const Node *parse_textbook(const Nodes *letters, Range whole) {
    Reader reader = {.letters = *letters, .whole = whole};
    const Node *formula = parse_union(&reader);
    if (peek(&reader) != NO_LETTER)
        fail_at(range_at(&reader, reader.at), "this bracket was never opened");
    return formula;
}

/* ---- Textbook notation where a formula was expected ---- */

/* Any letter beyond ASCII may be one of ε, λ, ∪ and so on. */
static bool may_be_notation(char byte) {
    const Letter code = (unsigned char)byte;
    return !letter_is_ascii(code) || is_name_letter(code) ||
           (byte != '\0' && strchr("()+*|^", byte));
}

const char *textbook_advice(Range where) {
    enum { LONGEST = 60 };
    if (where.source == NULL)
        return "";
    const char *text = where.source->text;
    size_t begin = where.begin;
    size_t end = where.begin;
    while (begin > 0 && may_be_notation(text[begin - 1]))
        begin--;
    while (may_be_notation(text[end]))
        end++;
    const char *stretch = text_copy(text + begin, end - begin);
    /* Only a bracket, or a + between two operands, tells it from `word+` with a mistyped name. */
    const char *plus = strchr(stretch, '+');
    const bool has_infix_plus = plus != NULL && plus > stretch && strchr(")+*|", plus[1]) == NULL;
    if (!has_infix_plus && strstr(stretch, ")*") == NULL)
        return "";
    /* The stretch may have taken in a call round the expression, or only part of it. */
    const bool stands_alone =
        (begin == 0 || text[begin - 1] == ' ') && strchr(";\n,", text[end]) != NULL;
    const size_t head = strcspn(stretch, "(");
    const bool starts_with_call =
        head > 2 && stretch[head] == '(' && is_name(text_copy(stretch, head));
    if (!stands_alone || starts_with_call || end - begin > LONGEST)
        stretch = "(a+b)*abb";
    return textf("\ntextbook notation goes in a call, with quotes: textbook('%s')", stretch);
}
