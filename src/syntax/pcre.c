/* Groups, anchors and quantifiers as PCRE2 reads them; pcre_class.c has the letters.
 *
 * Whatever PCRE2 compiles is either read as it reads it or refused by name. A few things that it
 * rejects are read too, because Python or spanlab's own regexes have them and they can mean only
 * one thing: free and repeated names, look-behind of any length, the flags u and a, and \u, \U and
 * \N{name}. tests/test_dialect_syntax.c holds this file to the library. */
#include "syntax/pcre.h"

enum { MOST_PCRE_REPETITIONS = 65535 };

static bool is_pattern_white_space(Letter letter) {
    return (letter >= '\t' && letter <= '\r') || letter == ' ' || letter == 0x85 ||
           letter == 0x200E || letter == 0x200F || letter == 0x2028 || letter == 0x2029;
}

/* Passes one thing that is ignored, if there is one. */
static bool skip_one(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at;
    if (raw_accept(lexer, "\\E")) {
        parser->quoting = false;
    } else if (parser->quoting) {
        return false;
    } else if (raw_accept(lexer, "\\Q")) {
        parser->quoting = true;
    } else if (raw_accept(lexer, "(?#")) {
        while (!raw_accept(lexer, ")"))
            if (raw_next(lexer) == NO_LETTER)
                fail_at((Range){lexer->source, begin, begin + 3}, "this comment is never closed");
    } else if (parser->flags.extended && raw_sees(lexer, "#")) {
        raw_skip_to_line_end(lexer);
    } else if (parser->flags.extended && is_pattern_white_space(raw_peek(lexer))) {
        raw_next(lexer);
    }
    return lexer->at > begin;
}

static void skip_ignored(RegexParser *parser) {
    while (skip_one(parser)) {
    }
}

/* ---- Flags ---- */

static bool parse_flag(Lexer *lexer, RegexFlags *flags, bool value) {
    if (raw_accept(lexer, "n")) {
        flags->only_names_capture = value;
        return true;
    }
    /* J lets names recur, which they may anyway. */
    return raw_accept(lexer, "J") || parse_perl_flag(lexer, flags, value);
}

/* PHP and JavaScript add letters of their own after the slash. */
bool pcre_parse_literal_flag(Lexer *lexer, RegexFlags *flags) {
    if (raw_accept(lexer, "D")) {
        flags->dollar_is_end = true;
        return true;
    }
    return raw_accept(lexer, "g") || parse_flag(lexer, flags, true);
}

/* flags = "^" letter* | letter* ("-" letter*)? */
static RegexFlags parse_group_flags(Lexer *lexer, RegexFlags flags) {
    bool value = true;
    bool may_turn_off = true;
    bool turned_on_xx = false;
    if (raw_accept(lexer, "^")) {
        flags.caseless = flags.multiline = flags.dot_all = flags.only_names_capture = false;
        flags.extended = flags.extended_classes = false;
        may_turn_off = false;
    }
    while (lexer->at < lexer->end && !raw_sees(lexer, ")") && !raw_sees(lexer, ":")) {
        const Range range = lexer_here(lexer);
        turned_on_xx |= value && raw_sees(lexer, "xx");
        if (may_turn_off && raw_accept(lexer, "-"))
            value = may_turn_off = false;
        else if (!parse_flag(lexer, &flags, value))
            fail_at(range, "unknown flag `%s`\nPCRE's flags are i, m, n, s, x, xx, J and U",
                    printable_range(range));
    }
    flags.extended_classes |= turned_on_xx && flags.extended;
    return flags;
}

/* The options that may open a regex, such as (*UCP). */
static void parse_leading_options(RegexParser *parser) {
    static const char *const without_effect[] = {"(*UTF)",
                                                 "(*UTF8)",
                                                 "(*LF)",
                                                 "(*NO_JIT)",
                                                 "(*NO_START_OPT)",
                                                 "(*NO_AUTO_POSSESS)",
                                                 "(*NO_DOTSTAR_ANCHOR)"};
    static const char *const limits[] = {
        "(*LIMIT_MATCH=", "(*LIMIT_DEPTH=", "(*LIMIT_HEAP=", "(*LIMIT_RECURSION="};
    Lexer *lexer = &parser->lexer;
    for (size_t before = SIZE_MAX; lexer->at != before;) {
        before = lexer->at;
        if (raw_accept(lexer, "(*UCP)"))
            parser->flags.unicode = true;
        if (raw_accept(lexer, "(*BSR_ANYCRLF)"))
            parser->flags.only_cr_and_lf_break = true;
        if (raw_accept(lexer, "(*BSR_UNICODE)"))
            parser->flags.only_cr_and_lf_break = false;
        for (size_t i = 0; i < COUNT_OF(without_effect); i++)
            raw_accept(lexer, without_effect[i]);
        for (size_t i = 0; i < COUNT_OF(limits); i++) {
            Lexer ahead = *lexer;
            uint64_t limit;
            if (raw_accept(&ahead, limits[i]) && raw_number(&ahead, &limit) &&
                raw_accept(&ahead, ")"))
                *lexer = ahead;
        }
    }
}

/* ---- Groups ---- */

static void refuse_other_newlines(Lexer *lexer, size_t opening) {
    static const char *const conventions[] = {"*CR)", "*CRLF)", "*ANYCRLF)", "*ANY)", "*NUL)"};
    for (size_t i = 0; i < COUNT_OF(conventions); i++)
        if (raw_accept(lexer, conventions[i]))
            fail_at(lexer_since(lexer, opening),
                    "another newline convention is not supported\nleave it out: CR LF is read as "
                    "a newline already, unless `raw` is on");
}

/* At the `*` of `(*pla:…)` and the other groups with long names, or of a verb. */
static const Node *parse_starred_group(RegexParser *parser, size_t opening) {
    static const struct {
        const char *brief, *full;
        Look look;
    } looks[] = {{"*pla:", "*positive_lookahead:", {.behind = false, .negated = false}},
                 {"*nla:", "*negative_lookahead:", {.behind = false, .negated = true}},
                 {"*plb:", "*positive_lookbehind:", {.behind = true, .negated = false}},
                 {"*nlb:", "*negative_lookbehind:", {.behind = true, .negated = true}}};
    Lexer *lexer = &parser->lexer;
    for (size_t i = 0; i < COUNT_OF(looks); i++)
        if (raw_accept(lexer, looks[i].brief) || raw_accept(lexer, looks[i].full))
            return parse_look_body(parser, opening, looks[i].look);
    if (raw_accept(lexer, "*atomic:")) {
        const Node *body = parse_enclosed(parser, opening, ")", parser->flags);
        return node_atomic(body, lexer_since(lexer, opening));
    }
    refuse_other_newlines(lexer, opening);
    lexer->at++;
    raw_name(lexer);
    refuse_feature(FEATURE_VERB, lexer_since(lexer, opening));
}

/* In `(?|(a)|(b)(c))` each alternative counts its groups from the same number: 1, and 1 and 2. */
static const Node *parse_branch_reset(RegexParser *parser, size_t opening) {
    Lexer *lexer = &parser->lexer;
    Groups *groups = &parser->groups;
    const RegexFlags outer = parser->flags;
    const uint32_t before = groups->last;
    const size_t begin = lexer->at;
    uint32_t highest = before;
    Nodes alternatives = {0};
    groups->has_branch_reset = true;
    lex_enter(lexer, opening);
    do {
        groups->last = before;
        PUSH(alternatives, parse_sequence(parser));
        highest = MAX(highest, groups->last);
    } while (raw_accept(lexer, "|"));
    const Range range = lexer_since(lexer, begin);
    close_bracket(parser, opening, ")");
    groups->last = highest;
    parser->flags = outer;
    return node_union(&alternatives, range);
}

/* NULL for `(?flags)`, whose flags hold to the end of the group around it. */
static const Node *parse_group(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t opening = lexer->at++;
    if (raw_sees(lexer, "*"))
        return parse_starred_group(parser, opening);
    if (!raw_sees(lexer, "?") && parser->flags.only_names_capture)
        return parse_enclosed(parser, opening, ")", parser->flags);
    if (!raw_sees(lexer, "?"))
        return parse_numbered_group(parser, opening, NULL);
    if (raw_accept(lexer, "?|"))
        return parse_branch_reset(parser, opening);
    const Node *look_or_atomic = parse_look_or_atomic(parser, opening);
    if (look_or_atomic != NULL)
        return look_or_atomic;
    const char *name = parse_group_name(lexer);
    if (name != NULL)
        return parse_numbered_group(parser, opening, name);
    lexer->at++;
    const RegexFlags flags = parse_group_flags(lexer, parser->flags);
    if (raw_accept(lexer, ")")) {
        parser->flags = flags;
        return NULL;
    }
    raw_accept(lexer, ":");
    return parse_enclosed(parser, opening, ")", flags);
}

/* ---- Atoms ---- */

/* `\12` is a back-reference if twelve groups have opened, and otherwise the newline in octal. */
static void refuse_numbered_back_reference(const RegexParser *parser) {
    Lexer ahead = parser->lexer;
    if (!raw_accept(&ahead, "\\"))
        return;
    const Letter first = raw_peek(&ahead);
    uint64_t number;
    if (first == '0' || !raw_number(&ahead, &number))
        return;
    if (number < 10 || first >= '8' || number <= parser->groups.last)
        refuse_feature(FEATURE_BACK_REFERENCE, lexer_since(&ahead, parser->lexer.at));
}

static void refuse_unsupported(const RegexParser *parser) {
    static const FeatureSign signs[] = {{"(?P=", FEATURE_BACK_REFERENCE},
                                        {"\\k", FEATURE_BACK_REFERENCE},
                                        {"\\g<", FEATURE_RECURSION},
                                        {"\\g'", FEATURE_RECURSION},
                                        {"\\g", FEATURE_BACK_REFERENCE},
                                        {"(?P>", FEATURE_RECURSION},
                                        {"(?&", FEATURE_RECURSION},
                                        {"(?(", FEATURE_CONDITIONAL},
                                        {"(?C", FEATURE_CALLOUT},
                                        {"(?*", FEATURE_NON_ATOMIC_LOOK},
                                        {"(?<*", FEATURE_NON_ATOMIC_LOOK},
                                        {"(*napl", FEATURE_NON_ATOMIC_LOOK},
                                        {"(*non_atomic", FEATURE_NON_ATOMIC_LOOK},
                                        {"\\K", FEATURE_KEEP},
                                        {"\\G", FEATURE_LAST_MATCH_END},
                                        {"\\X", FEATURE_GRAPHEME},
                                        {"\\C", FEATURE_CODE_UNIT}};
    refuse_any_of(&parser->lexer, signs, COUNT_OF(signs));
    refuse_numbered_back_reference(parser);
    refuse_numbered_recursion(&parser->lexer);
}

static const Node *word_boundary(RegexFlags flags, bool negated, Range range) {
    if (flags.unicode)
        return node_word_boundary(pcre_word_letters(flags), negated, range);
    return node_assert(negated ? ASSERT_NO_BOUNDARY : ASSERT_BOUNDARY, range);
}

static const Node *dollar(RegexFlags flags, Range range) {
    if (flags.multiline)
        return node_assert(ASSERT_LINE_END, range);
    return flags.dollar_is_end ? node_assert(ASSERT_END, range) : node_end_or_final_newline(range);
}

/* NULL if no anchor is next. */
static const Node *parse_anchor(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at;
    const RegexFlags flags = parser->flags;
    if (flags.multiline && raw_accept(lexer, "^"))
        return node_start_of_real_line(lexer_since(lexer, begin));
    if (raw_accept(lexer, "^") || raw_accept(lexer, "\\A"))
        return node_assert(ASSERT_START, lexer_since(lexer, begin));
    if (raw_accept(lexer, "$"))
        return dollar(flags, lexer_since(lexer, begin));
    if (raw_accept(lexer, "\\Z"))
        return node_end_or_final_newline(lexer_since(lexer, begin));
    if (raw_accept(lexer, "\\z"))
        return node_assert(ASSERT_END, lexer_since(lexer, begin));
    if (raw_accept(lexer, "\\b"))
        return word_boundary(flags, false, lexer_since(lexer, begin));
    if (raw_accept(lexer, "\\B"))
        return word_boundary(flags, true, lexer_since(lexer, begin));
    return NULL;
}

/* `[[:<:]]` is `\b(?=\w)`, and `[[:>:]]` is `\b(?<=\w)`. It appends the `\b` and gives the look,
 * which is all that a quantifier takes; NULL if neither is next. */
static const Node *parse_word_edge(RegexParser *parser, Nodes *sequence) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at;
    const Look look = {.behind = raw_sees(lexer, "[[:>:]]")};
    if (!raw_accept(lexer, "[[:<:]]") && !raw_accept(lexer, "[[:>:]]"))
        return NULL;
    const Range range = lexer_since(lexer, begin);
    PUSH(*sequence, word_boundary(parser->flags, false, range));
    return node_look(look, node_letters(pcre_word_letters(parser->flags), range), range);
}

static const Node *line_break(RegexFlags flags, Range range) {
    const CharSet *singles = flags.only_cr_and_lf_break
                                 ? charset_union(charset_letter('\r'), charset_letter('\n'))
                                 : charset_vertical_space();
    return node_atomic(node_line_break(singles, range), range);
}

/* Python and later versions of PCRE2 read `{,3}` as a count. */
static void note_count_without_minimum(const RegexParser *parser) {
    Lexer ahead = parser->lexer;
    uint64_t most;
    if (!parser->groups.is_settled && raw_accept(&ahead, "{,") && raw_number(&ahead, &most) &&
        raw_accept(&ahead, "}"))
        task_note("PCRE2 10.42 reads %s as letters; write {0,%llu} to repeat",
                  range_text(lexer_since(&ahead, parser->lexer.at)), (unsigned long long)most);
}

static const CharSet *parse_letters(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    if (!parser->quoting) {
        if (raw_accept(lexer, "."))
            return dot_letters(parser->flags);
        if (raw_sees(lexer, "["))
            return pcre_parse_class(lexer, parser->flags);
        if (raw_sees(lexer, "\\"))
            return pcre_parse_escape(lexer, parser->flags);
        note_count_without_minimum(parser);
    }
    return pcre_literal_letters(raw_next(lexer), parser->flags);
}

/* ---- Quantifiers ---- */

/* `{3}`, `{3,}` or `{3,5}`, without spaces. Any other brace is a letter. */
static bool parse_count(Lexer *lexer, Quantifier *quantifier) {
    Lexer ahead = *lexer;
    uint64_t min;
    if (!raw_accept(&ahead, "{") || !raw_number(&ahead, &min))
        return false;
    uint64_t max = min;
    const bool unbounded = raw_accept(&ahead, ",") && !raw_number(&ahead, &max);
    if (!raw_accept(&ahead, "}"))
        return false;
    const Range range = lexer_since(&ahead, lexer->at);
    if (MAX(min, max) > MOST_PCRE_REPETITIONS)
        fail_at(range, "in PCRE a repetition count can be at most %d", MOST_PCRE_REPETITIONS);
    if (min > max)
        fail_at(range, "this repetition's minimum is above its maximum");
    *quantifier = (Quantifier){.min = (uint32_t)min, .max = unbounded ? UNBOUNDED : (uint32_t)max};
    *lexer = ahead;
    return true;
}

static bool parse_bounds(RegexParser *parser, Quantifier *quantifier) {
    return !parser->quoting && (parse_repeat_sign(&parser->lexer, quantifier) ||
                                parse_count(&parser->lexer, quantifier));
}

/* quantifier = bounds ("+" | "?")?, perhaps with something ignored in between */
static const Node *parse_quantifier(RegexParser *parser, const Node *atom, size_t begin) {
    Lexer *lexer = &parser->lexer;
    Quantifier quantifier;
    skip_ignored(parser);
    if (!parse_bounds(parser, &quantifier))
        return atom;
    size_t end = lexer->at;
    skip_ignored(parser);
    quantifier.lazy = parser->flags.ungreedy;
    if (!parser->quoting && raw_accept(lexer, "+")) {
        quantifier.possessive = true;
        quantifier.lazy = false;
        end = lexer->at;
    } else if (!parser->quoting && raw_accept(lexer, "?")) {
        quantifier.lazy = !quantifier.lazy;
        end = lexer->at;
    }
    return node_quantified(atom, quantifier, (Range){lexer->source, begin, end});
}

static void parse_piece(RegexParser *parser, Nodes *sequence) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at;
    const Node *atom = NULL;
    if (!parser->quoting) {
        refuse_unsupported(parser);
        Quantifier quantifier;
        if (parse_bounds(parser, &quantifier))
            fail_nothing_to_repeat(lexer, begin);
        const Node *anchor = parse_anchor(parser);
        if (anchor != NULL) { /* it takes no quantifier */
            PUSH(*sequence, anchor);
            return;
        }
        if (raw_sees(lexer, "(")) {
            atom = parse_group(parser);
            if (atom == NULL)
                return;
        } else if (raw_accept(lexer, "\\R")) {
            atom = line_break(parser->flags, lexer_since(lexer, begin));
        } else {
            atom = parse_word_edge(parser, sequence);
        }
    }
    if (atom == NULL) {
        const CharSet *letters = parse_letters(parser);
        atom = node_letters(letters, lexer_since(lexer, begin));
    }
    PUSH(*sequence, parse_quantifier(parser, atom, begin));
}

const Node *pcre_parse(RegexParser *parser) {
    static const Grammar grammar = {skip_ignored, parse_piece};
    parser->grammar = &grammar;
    parse_leading_options(parser);
    return parse_whole_regex(parser);
}
