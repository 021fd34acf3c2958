#include "syntax/regex.h"

#include "syntax/class.h"
#include "syntax/extent.h"
#include "text/spelling.h"

#include <string.h>

typedef struct {
    Lexer lexer;
    RegexFlags flags;
    size_t open_braces; /* of `!x{`, inside which `}` is no letter */
} RegexParser;

static const Node *parse_alternatives(RegexParser *parser);

static void refuse_unsupported(const Lexer *lexer) {
    static const char look[] =
        "put the context outside the capture, as in /\\$!x{\\d+}/; to exclude, "
        "use a negated class, \\b or minus(E, F)";
    static const char back[] =
        "a spanner cannot compare texts: capture both parts and compare them "
        "in the output, or list the alternatives";
    static const char word_edge[] = "write \\b, which is either edge of a word";
    static const char recur[] = "name the part with `let` and repeat it to the depth you need";
    static const struct {
        const char *text, *name, *advice;
    } features[] = {
        {"(?=", "look-ahead", look},
        {"(?!", "negative look-ahead", look},
        {"(?<=", "look-behind", look},
        {"(?<!", "negative look-behind", look},
        {"(?>", "an atomic group", "write (?:…); there is no backtracking to cut off"},
        {"(?P=", "a back-reference", back},
        {"\\k", "a back-reference", back},
        {"\\g", "a back-reference", back},
        {"(?P>", "recursion", recur},
        {"(?R", "recursion", recur},
        {"(?&", "recursion", recur},
        {"(?(", "a conditional group", "write the two cases as alternatives"},
        {"(?|", "a branch reset", "write (?:…); a name may recur in several alternatives"},
        {"(*", "a backtracking verb", "leave it out; write \\(* for any number of brackets"},
        {"\\K", "\\K", "capture the part you want, as in /key=!x{\\w+}/"},
        {"\\G", "\\G", "write ^ and repeat what comes before"},
        {"[[:<:]]", "[[:<:]]", word_edge},
        {"[[:>:]]", "[[:>:]]", word_edge},
        {"\\b{start", "\\b{start}", word_edge},
        {"\\b{end", "\\b{end}", word_edge},
        {"\\X", "\\X", "write \\P{M}\\p{M}*"},
        {"\\Z", "\\Z, whose meaning differs between PCRE and Python,",
         "write \\z for the very end, or \\n?\\z"}};
    const size_t at = lexer->at;
    const char *text = lexer->source->text + at;
    if (*text != '(' && *text != '[' && *text != '\\')
        return;
    for (size_t i = 0; i < COUNT_OF(features); i++)
        if (raw_sees(lexer, features[i].text))
            fail_at((Range){lexer->source, at, at + strlen(features[i].text)},
                    "%s is not supported\n%s", features[i].name, features[i].advice);
    const bool octal = at + 3 < lexer->end && text[1] <= '3' && strspn(text + 1, "01234567") >= 3;
    if (*text == '\\' && at + 1 < lexer->end && text[1] >= '1' && text[1] <= '9' && !octal)
        fail_at((Range){lexer->source, at, at + 2}, "a back-reference is not supported\n%s", back);
    if (raw_sees(lexer, "(?") && at + 2 < lexer->end && text[2] >= '0' && text[2] <= '9')
        fail_at((Range){lexer->source, at, at + 3}, "recursion is not supported\n%s", recur);
}

static void skip_ignored(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    for (;;) {
        const size_t begin = parser->flags.extended ? lex_skip(lexer) : lexer->at;
        if (!raw_accept(lexer, "(?#"))
            return;
        while (!raw_accept(lexer, ")"))
            if (raw_next(lexer) == NO_LETTER)
                fail_at((Range){lexer->source, begin, begin + 3}, "this comment is never closed");
    }
}

static void parse_flags(Lexer *lexer, RegexFlags *flags, bool value) {
    while (is_name_letter(raw_peek(lexer))) {
        const Range range = lexer_here(lexer);
        const Letter letter = raw_next(lexer);
        bool *flag = letter == 'i'   ? &flags->caseless
                     : letter == 'm' ? &flags->multiline
                     : letter == 's' ? &flags->dot_all
                     : letter == 'u' ? &flags->unicode
                     : letter == 'x' ? &flags->extended
                                     : NULL;
        if (flag != NULL)
            *flag = value;
        else if (letter == 'a') /* Python's "ASCII" */
            flags->unicode = flags->unicode && !value;
        else if (letter != 'g' && letter != 'U') /* "all matches" and "lazy" change nothing */
            fail_at(range,
                    "unknown flag `%c`\nthe flags are i, m, s, u and x; write \\/ for a slash",
                    (char)letter);
    }
}

static const Node *parse_enclosed(RegexParser *parser, size_t opening, const char *closing,
                                  RegexFlags flags) {
    Lexer *lexer = &parser->lexer;
    const RegexFlags outer = parser->flags;
    parser->flags = flags;
    lex_enter(lexer, opening);
    const Node *body = parse_alternatives(parser);
    if (!raw_accept(lexer, closing))
        fail_at((Range){lexer->source, opening, opening + 1}, "this `%c` is never closed",
                lexer->source->text[opening]);
    lexer->nesting--;
    parser->flags = outer;
    return body;
}

/* group = "(" ("?" (flags ":" | "P"? "<" NAME ">" | "'" NAME "'"))? alternatives ")"
 *       | "(?" flags ")", which gives NULL */
static const Node *parse_group(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at++;
    RegexFlags flags = parser->flags;
    const char *name_end = raw_accept(lexer, "?<") || raw_accept(lexer, "?P<") ? ">"
                           : raw_accept(lexer, "?'")                           ? "'"
                                                                               : NULL;
    if (name_end != NULL) {
        const char *name = raw_name(lexer);
        if (name == NULL || !raw_accept(lexer, name_end))
            fail_at(lexer_here(lexer), "expected a name of letters, digits and _, then `%s`",
                    name_end);
        const Node *body = parse_enclosed(parser, begin, ")", flags);
        return node_capture(name, body, lexer_since(lexer, begin));
    }
    if (raw_accept(lexer, "?")) {
        parse_flags(lexer, &flags, true);
        if (raw_accept(lexer, "-"))
            parse_flags(lexer, &flags, false);
        if (raw_accept(lexer, ")")) {
            parser->flags = flags;
            return NULL;
        }
        if (!raw_accept(lexer, ":"))
            fail_at(lexer_here(lexer), "expected flags, `:`, `)` or `<name>` after `(?`");
    }
    return parse_enclosed(parser, begin, ")", flags);
}

/* capture = "!" NAME "{" alternatives "}"; NULL if this is none */
static const Node *parse_capture(RegexParser *parser) {
    Lexer ahead = parser->lexer;
    const size_t begin = ahead.at;
    const char *name = raw_accept(&ahead, "!") ? raw_name(&ahead) : NULL;
    if (name == NULL || !raw_accept(&ahead, "{"))
        return NULL;
    parser->lexer = ahead;
    parser->open_braces++;
    const Node *body = parse_enclosed(parser, ahead.at - 1, "}", parser->flags);
    parser->open_braces--;
    return node_capture(name, body, lexer_since(&parser->lexer, begin));
}

static const Node *parse_assertion(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at;
    const RegexFlags flags = parser->flags;
    Assertion assertion;
    if (raw_accept(lexer, "^"))
        assertion = flags.multiline ? ASSERT_LINE_START : ASSERT_START;
    else if (raw_accept(lexer, "$"))
        assertion = flags.multiline ? ASSERT_LINE_END : ASSERT_END;
    else if (raw_accept(lexer, "\\A"))
        assertion = ASSERT_START;
    else if (raw_accept(lexer, "\\z"))
        assertion = ASSERT_END;
    else if (raw_accept(lexer, "\\b"))
        assertion = flags.unicode ? ASSERT_UNICODE_BOUNDARY : ASSERT_BOUNDARY;
    else if (raw_accept(lexer, "\\B"))
        assertion = flags.unicode ? ASSERT_NO_UNICODE_BOUNDARY : ASSERT_NO_BOUNDARY;
    else
        return NULL;
    return node_new(
        (Node){.kind = NODE_ASSERT, .assertion = assertion, .range = lexer_since(lexer, begin)});
}

static const Node *line_break(Range range) {
    LetterRange singles[] = {{'\n', '\r'}, {0x85, 0x85}, {0x2028, 0x2029}};
    const Node *pair[] = {node_letters(charset_letter('\r'), range),
                          node_letters(charset_letter('\n'), range)};
    const Node *choices[] = {
        node_concat(&(Nodes){pair, 2, 0}, range),
        node_letters(charset_of_ranges(&(LetterRanges){singles, 3, 0}), range)};
    return node_union(&(Nodes){choices, 2, 0}, range);
}

/* PCRE takes such a brace as a letter, but here it is nearly always a capture gone wrong. */
static void refuse_bare_capture(const Lexer *lexer) {
    const char *text = lexer->source->text;
    size_t begin = lexer->at;
    while (begin > 0 && is_name_letter((uint8_t)text[begin - 1]))
        begin--;
    size_t backslashes = 0;
    while (backslashes < begin && text[begin - 1 - backslashes] == '\\')
        backslashes++;
    begin += begin < lexer->at && backslashes % 2 == 1;
    const Range name = {lexer->source, begin, lexer->at};
    if (begin < lexer->at && is_name(range_text(name)))
        fail_at((Range){lexer->source, begin, lexer->at + 1},
                "a capture in a regex needs its `!`\nwrite !%s{…}, or \\{ for a brace",
                abbreviated(range_text(name), 40));
}

static bool parse_quantifier(Lexer *lexer, uint32_t *min, uint32_t *max) {
    const Letter letter = raw_peek(lexer);
    if (letter != '*' && letter != '+' && letter != '?')
        return raw_count(lexer, min, max);
    lexer->at++;
    *min = letter == '+';
    *max = letter == '?' ? 1 : UNBOUNDED;
    return true;
}

/* atom = group | capture | assertion | class | escape | "." | letter */
static const Node *parse_atom(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at;
    uint32_t ignored;
    refuse_unsupported(lexer);
    if (parse_quantifier(lexer, &ignored, &ignored))
        fail_at(lexer_since(lexer, begin), "nothing to repeat here\nwrite \\%c for that letter",
                lexer->source->text[begin]);
    if (raw_sees(lexer, "("))
        return parse_group(parser);
    if (raw_accept(lexer, "\\R"))
        return line_break(lexer_since(lexer, begin));
    const Node *node = raw_sees(lexer, "!") ? parse_capture(parser) : parse_assertion(parser);
    if (node != NULL)
        return node;
    if (raw_sees(lexer, "{"))
        refuse_bare_capture(lexer);
    const CharSet *letters;
    if (raw_accept(lexer, "."))
        letters = parser->flags.dot_all ? charset_all() : charset_complement(charset_letter('\n'));
    else if (raw_sees(lexer, "["))
        letters = parse_class(lexer, parser->flags);
    else if (raw_sees(lexer, "\\"))
        letters = parse_escape(lexer, parser->flags);
    else
        letters = literal_letters(raw_next(lexer), parser->flags);
    return node_letters(letters, lexer_since(lexer, begin));
}

static const Node *parse_quantifiers(RegexParser *parser, const Node *node, size_t begin) {
    Lexer *lexer = &parser->lexer;
    uint32_t min;
    uint32_t max;
    for (skip_ignored(parser); parse_quantifier(lexer, &min, &max); skip_ignored(parser)) {
        if (raw_sees(lexer, "+"))
            fail_at(lexer_here(lexer),
                    "a possessive quantifier is not supported\ndrop the `+`; to keep only the "
                    "longest spans, use longest(E) or end with a negated class");
        raw_accept(lexer, "?");
        node = node_repeat(node, min, max, lexer_since(lexer, begin));
    }
    return node;
}

/* quotation = "\Q" letter* "\E"? */
static void parse_quotation(RegexParser *parser, Nodes *parts) {
    Lexer *lexer = &parser->lexer;
    while (lexer->at < lexer->end && !raw_accept(lexer, "\\E")) {
        const Range range = lexer_here(lexer);
        PUSH(*parts, node_letters(literal_letters(raw_next(lexer), parser->flags), range));
    }
}

/* sequence = ((atom | quotation) quantifier*)* */
static const Node *parse_sequence(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at;
    Nodes parts = {0};
    for (;;) {
        skip_ignored(parser);
        const Letter next = raw_peek(lexer);
        if (next == NO_LETTER || next == '|' || next == ')' ||
            (next == '}' && parser->open_braces > 0))
            return node_concat(&parts, lexer_since(lexer, begin));
        size_t part_begin = lexer->at;
        const Node *atom;
        if (raw_accept(lexer, "\\Q")) {
            const size_t before = parts.count;
            parse_quotation(parser, &parts);
            atom = parts.count > before ? POP(parts) : NULL;
            part_begin = atom != NULL ? atom->range.begin : part_begin;
        } else {
            atom = parse_atom(parser);
        }
        if (atom != NULL)
            PUSH(parts, parse_quantifiers(parser, atom, part_begin));
    }
}

/* alternatives = sequence ("|" sequence)* */
static const Node *parse_alternatives(RegexParser *parser) {
    const size_t begin = parser->lexer.at;
    Nodes parts = {0};
    do
        PUSH(parts, parse_sequence(parser));
    while (raw_accept(&parser->lexer, "|"));
    return node_union(&parts, lexer_since(&parser->lexer, begin));
}

static const Node *parse_whole(Lexer lexer, RegexFlags flags) {
    RegexParser parser = {.lexer = lexer, .flags = flags};
    const Node *node = parse_alternatives(&parser);
    if (parser.lexer.at < lexer.end)
        fail_at(lexer_here(&parser.lexer), "this `)` closes nothing\nwrite \\) for that letter");
    return node;
}

const Node *parse_regex_literal(Lexer *lexer) {
    Lexer body = *lexer;
    body.end = regex_end(lexer->source->text, lexer->end, body.at++);
    if (body.end == UNENDED)
        fail_at(lexer_here(lexer), "this regex is never closed with `/`");
    RegexFlags flags = {.dot_all = true};
    lexer->at = body.end + 1;
    parse_flags(lexer, &flags, true);
    return parse_whole(body, flags);
}

const Node *parse_regex(const Source *source) {
    return parse_whole(lexer_new(source), (RegexFlags){.dot_all = true});
}
