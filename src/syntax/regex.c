#include "syntax/regex.h"

#include "syntax/regex_parser.h"
#include "text/spelling.h"

#include <string.h>

/* `\101` is the letter A, but `\1` and `\10` refer to groups. */
static void refuse_numbered_back_reference(const Lexer *lexer) {
    Lexer ahead = *lexer;
    if (!raw_accept(&ahead, "\\"))
        return;
    const Letter first = raw_peek(&ahead);
    if (first < '1' || first > '9')
        return;
    Letter value;
    if (raw_digits(&ahead, OCTAL, 3, &value) < 3 || value > 0xFF)
        refuse_feature(FEATURE_BACK_REFERENCE, (Range){lexer->source, lexer->at, lexer->at + 2});
}

static void refuse_unsupported(const Lexer *lexer) {
    static const FeatureSign signs[] = {{"(?P=", FEATURE_BACK_REFERENCE},
                                        {"\\k", FEATURE_BACK_REFERENCE},
                                        {"\\g<", FEATURE_RECURSION},
                                        {"\\g", FEATURE_BACK_REFERENCE},
                                        {"(?P>", FEATURE_RECURSION},
                                        {"(?&", FEATURE_RECURSION},
                                        {"(?(", FEATURE_CONDITIONAL},
                                        {"(?|", FEATURE_BRANCH_RESET},
                                        {"(?~", FEATURE_ABSENT_GROUP},
                                        {"(*", FEATURE_VERB},
                                        {"\\K", FEATURE_KEEP},
                                        {"\\G", FEATURE_LAST_MATCH_END},
                                        {"[[:<:]]", FEATURE_WORD_EDGE},
                                        {"[[:>:]]", FEATURE_WORD_EDGE},
                                        {"\\b{start}", FEATURE_WORD_EDGE},
                                        {"\\b{end}", FEATURE_WORD_EDGE},
                                        {"\\b{start-half}", FEATURE_WORD_EDGE},
                                        {"\\b{end-half}", FEATURE_WORD_EDGE},
                                        {"\\X", FEATURE_GRAPHEME}};
    refuse_any_of(lexer, signs, COUNT_OF(signs));
    refuse_numbered_back_reference(lexer);
    refuse_numbered_recursion(lexer);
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

static bool parse_flag(Lexer *lexer, RegexFlags *flags, bool value) {
    /* JavaScript's g is "all matches", which a spanner has anyway. */
    return raw_accept(lexer, "g") || parse_perl_flag(lexer, flags, value);
}

static void parse_flags(Lexer *lexer, RegexFlags *flags, bool value, const char *advice) {
    while (is_name_letter(raw_peek(lexer))) {
        const Range range = lexer_here(lexer);
        if (!parse_flag(lexer, flags, value))
            fail_at(range, "unknown flag `%s`\nthe flags are i, m, s, u and x%s", range_text(range),
                    advice);
    }
}

/* group = "(" ("?" (flags ":" | "P"? "<" NAME ">" | "'" NAME "'" | "<"? ("=" | "!") | ">"))?
 *         alternatives ")"
 *       | "(?" flags ")", which gives NULL */
static const Node *parse_group(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t opening = lexer->at++;
    const Node *look_or_atomic = parse_look_or_atomic(parser, opening);
    if (look_or_atomic != NULL)
        return look_or_atomic;
    RegexFlags flags = parser->flags;
    const char *name = parse_group_name(lexer);
    if (name != NULL) {
        const Node *body = parse_enclosed(parser, opening, ")", flags);
        return node_capture(name, body, lexer_since(lexer, opening));
    }
    if (raw_accept(lexer, "?")) {
        parse_flags(lexer, &flags, true, "");
        if (raw_accept(lexer, "-"))
            parse_flags(lexer, &flags, false, "");
        if (raw_accept(lexer, ")")) {
            parser->flags = flags;
            return NULL;
        }
        if (!raw_accept(lexer, ":"))
            fail_at(lexer_here(lexer), "expected flags, `:`, `)` or `<name>` after `(?`");
    }
    return parse_enclosed(parser, opening, ")", flags);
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

/* NULL if no assertion is next. */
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
    else if (raw_accept(lexer, "\\Z"))
        return node_end_or_final_newline(lexer_since(lexer, begin));
    else
        return NULL;
    return node_assert(assertion, lexer_since(lexer, begin));
}

/* At a `{` that opens no count. PCRE takes it as a letter, but after a name, as in /x{a*}/, it is
 * nearly always a capture gone wrong. */
static void refuse_bare_capture(const Lexer *lexer) {
    const char *text = lexer->source->text;
    size_t begin = lexer->at;
    while (begin > 0 && is_name_letter((uint8_t)text[begin - 1]))
        begin--;
    size_t backslashes = 0;
    while (backslashes < begin && text[begin - 1 - backslashes] == '\\')
        backslashes++;
    if (begin < lexer->at && backslashes % 2 == 1) /* the first letter is part of an escape */
        begin++;
    const Range name = {lexer->source, begin, lexer->at};
    if (begin < lexer->at && is_name(range_text(name)))
        fail_at((Range){lexer->source, begin, lexer->at + 1},
                "a capture in a regex needs its `!`\nwrite !%s{…}, or \\{ for a brace",
                abbreviated(range_text(name), 40));
}

static bool parse_bounds(Lexer *lexer, Quantifier *quantifier) {
    *quantifier = (Quantifier){0};
    return parse_repeat_sign(lexer, quantifier) ||
           raw_count(lexer, &quantifier->min, &quantifier->max);
}

/* letters = "." | class | escape | letter */
static const CharSet *parse_letters(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    if (raw_accept(lexer, "."))
        return dot_letters(parser->flags);
    if (raw_sees(lexer, "["))
        return parse_class(lexer, parser->flags);
    if (raw_sees(lexer, "\\"))
        return parse_escape(lexer, parser->flags);
    if (raw_sees(lexer, "{"))
        refuse_bare_capture(lexer);
    return literal_letters(raw_next(lexer), parser->flags);
}

/* atom = group | capture | assertion | "\R" | letters; NULL for a group that only sets flags */
static const Node *parse_atom(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at;
    refuse_unsupported(lexer);
    Quantifier quantifier;
    if (parse_bounds(lexer, &quantifier))
        fail_nothing_to_repeat(lexer, begin);
    if (raw_sees(lexer, "("))
        return parse_group(parser);
    if (raw_accept(lexer, "\\R"))
        return node_line_break(charset_vertical_space(), lexer_since(lexer, begin));
    const Node *node = raw_sees(lexer, "!") ? parse_capture(parser) : parse_assertion(parser);
    if (node != NULL)
        return node;
    const CharSet *letters = parse_letters(parser);
    return node_letters(letters, lexer_since(lexer, begin));
}

/* quantifier = ("*" | "+" | "?" | count) ("+" | "?")? */
static const Node *parse_quantifiers(RegexParser *parser, const Node *node, size_t begin) {
    Lexer *lexer = &parser->lexer;
    Quantifier quantifier;
    for (skip_ignored(parser); parse_bounds(lexer, &quantifier); skip_ignored(parser)) {
        quantifier.possessive = raw_accept(lexer, "+");
        if (!quantifier.possessive) {
            const bool marked = raw_accept(lexer, "?");
            const bool has_choice = quantifier.min < quantifier.max;
            quantifier.lazy = has_choice && marked != parser->flags.ungreedy;
        }
        node = node_quantified(node, quantifier, lexer_since(lexer, begin));
    }
    return node;
}

/* quotation = "\Q" letter* "\E"? quantifier*, where the quantifiers take the last letter */
static void parse_quotation(RegexParser *parser, Nodes *sequence) {
    Lexer *lexer = &parser->lexer;
    const size_t count_before = sequence->count;
    while (lexer->at < lexer->end && !raw_accept(lexer, "\\E")) {
        const Range range = lexer_here(lexer);
        PUSH(*sequence, node_letters(literal_letters(raw_next(lexer), parser->flags), range));
    }
    if (sequence->count == count_before)
        return;
    const Node *last = POP(*sequence);
    PUSH(*sequence, parse_quantifiers(parser, last, last->range.begin));
}

/* piece = quotation | atom quantifier* */
static void parse_piece(RegexParser *parser, Nodes *sequence) {
    const size_t begin = parser->lexer.at;
    if (raw_accept(&parser->lexer, "\\Q")) {
        parse_quotation(parser, sequence);
        return;
    }
    const Node *atom = parse_atom(parser);
    if (atom != NULL)
        PUSH(*sequence, parse_quantifiers(parser, atom, begin));
}

static const Node *parse_with_flags(Lexer lexer, RegexFlags flags) {
    static const Grammar grammar = {skip_ignored, parse_piece};
    return parse_whole_regex(&(RegexParser){.grammar = &grammar, .lexer = lexer, .flags = flags});
}

const Node *parse_regex_literal(Lexer *lexer) {
    const Lexer body = lex_between_slashes(lexer);
    RegexFlags flags = {.dot_all = true};
    parse_flags(lexer, &flags, true, "; write \\/ for a slash");
    return parse_with_flags(body, flags);
}

const Node *parse_regex(const Source *source) {
    return parse_with_flags(lexer_new(source), (RegexFlags){.dot_all = true});
}
