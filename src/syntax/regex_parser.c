#include "syntax/regex_parser.h"

#include "text/spelling.h"

#include <string.h>

/* ---- The shape of every regex ---- */

static bool sequence_ends(const RegexParser *parser) {
    const Letter next = raw_peek(&parser->lexer);
    if (next == NO_LETTER)
        return true;
    if (parser->quoting)
        return false;
    return next == '|' || next == ')' || (next == '}' && parser->open_braces > 0);
}

const Node *parse_sequence(RegexParser *parser) {
    const size_t begin = parser->lexer.at;
    Nodes pieces = {0};
    for (;;) {
        parser->grammar->skip_ignored(parser);
        if (sequence_ends(parser))
            return node_concat(&pieces, lexer_since(&parser->lexer, begin));
        parser->grammar->parse_piece(parser, &pieces);
    }
}

const Node *parse_alternatives(RegexParser *parser) {
    const size_t begin = parser->lexer.at;
    Nodes alternatives = {0};
    do
        PUSH(alternatives, parse_sequence(parser));
    while (raw_accept(&parser->lexer, "|"));
    return node_union(&alternatives, lexer_since(&parser->lexer, begin));
}

const Node *parse_whole_regex(RegexParser *parser) {
    const Node *node = parse_alternatives(parser);
    if (parser->lexer.at < parser->lexer.end)
        fail_at(lexer_here(&parser->lexer), "this `)` closes nothing\nwrite \\) for that letter");
    return node;
}

/* ---- Groups ---- */

void close_bracket(RegexParser *parser, size_t opening, const char *closing) {
    Lexer *lexer = &parser->lexer;
    if (!raw_accept(lexer, closing))
        fail_at((Range){lexer->source, opening, opening + 1}, "this `%c` is never closed",
                lexer->source->text[opening]);
    lexer->nesting--;
}

const Node *parse_enclosed(RegexParser *parser, size_t opening, const char *closing,
                           RegexFlags flags) {
    const RegexFlags outer = parser->flags;
    parser->flags = flags;
    lex_enter(&parser->lexer, opening);
    const Node *body = parse_alternatives(parser);
    close_bracket(parser, opening, closing);
    parser->flags = outer;
    return body;
}

const Node *parse_look_body(RegexParser *parser, size_t opening, Look look) {
    if (look.behind)
        parser->open_look_behinds++;
    const Node *body = parse_enclosed(parser, opening, ")", parser->flags);
    if (look.behind)
        parser->open_look_behinds--;
    if (look.behind && !look.negated && body->has_variables)
        fail_at(node_find_capture(body, NULL)->range,
                "a capture inside a look-behind is not supported\nwrite (?:…) for brackets that do "
                "not capture, or match that text without looking behind");
    return node_look(look, body, lexer_since(&parser->lexer, opening));
}

const Node *parse_look_or_atomic(RegexParser *parser, size_t opening) {
    static const struct {
        const char *sign;
        Look look;
    } looks[] = {{"?=", {.behind = false, .negated = false}},
                 {"?!", {.behind = false, .negated = true}},
                 {"?<=", {.behind = true, .negated = false}},
                 {"?<!", {.behind = true, .negated = true}}};
    for (size_t i = 0; i < COUNT_OF(looks); i++)
        if (raw_accept(&parser->lexer, looks[i].sign))
            return parse_look_body(parser, opening, looks[i].look);
    if (!raw_accept(&parser->lexer, "?>"))
        return NULL;
    const Node *body = parse_enclosed(parser, opening, ")", parser->flags);
    return node_atomic(body, lexer_since(&parser->lexer, opening));
}

const char *parse_group_name(Lexer *lexer) {
    const size_t opening = lexer->at;
    const char *closing = ">";
    if (raw_accept(lexer, "?'"))
        closing = "'";
    else if (!raw_accept(lexer, "?<") && !raw_accept(lexer, "?P<"))
        return NULL;
    const size_t begin = lexer->at;
    while (!raw_sees(lexer, closing))
        if (raw_next(lexer) == NO_LETTER)
            fail_at((Range){lexer->source, opening, begin},
                    "this group's name is never closed with `%s`", closing);
    const char *name = variable_name_in(lexer_since(lexer, begin));
    lexer->at++;
    return name;
}

/* On the first reading, notes what group `number` is called. */
static void record_group(RegexParser *parser, size_t opening, uint32_t number, const char *name) {
    Groups *groups = &parser->groups;
    if (number > groups->names.count)
        PUSH(groups->names, NULL);
    if (name == NULL) {
        if (parser->expansion == NULL || !expansion_is_in_macro(parser->expansion, opening))
            PUSH(groups->plain, number);
        return;
    }
    const char *earlier = groups->names.at[number - 1];
    if (earlier != NULL && !text_equal(earlier, name))
        fail_at(lexer_since(&parser->lexer, opening),
                "in a branch reset this is the same group as `%s`, so it cannot have another name",
                abbreviated(earlier, 40));
    groups->names.at[number - 1] = name;
}

const Node *parse_numbered_group(RegexParser *parser, size_t opening, const char *name) {
    const uint32_t number = ++parser->groups.last;
    if (parser->groups.is_settled)
        name = parser->groups.names.at[number - 1];
    else
        record_group(parser, opening, number, name);
    const Node *body = parse_enclosed(parser, opening, ")", parser->flags);
    if (name == NULL)
        return body;
    return node_new((Node){.kind = NODE_CAPTURE,
                           .children = &body,
                           .count = 1,
                           .name = name,
                           .group = number,
                           .range = lexer_since(&parser->lexer, opening)});
}

/* ---- Quantifiers ---- */

bool parse_repeat_sign(Lexer *lexer, Quantifier *quantifier) {
    if (raw_accept(lexer, "*"))
        *quantifier = (Quantifier){.min = 0, .max = UNBOUNDED};
    else if (raw_accept(lexer, "+"))
        *quantifier = (Quantifier){.min = 1, .max = UNBOUNDED};
    else if (raw_accept(lexer, "?"))
        *quantifier = (Quantifier){.min = 0, .max = 1};
    else
        return false;
    return true;
}

const Node *node_quantified(const Node *body, Quantifier quantifier, Range range) {
    if (quantifier.lazy)
        return node_lazy_repeat(body, quantifier.min, quantifier.max, range);
    const Node *repeat = node_repeat(body, quantifier.min, quantifier.max, range);
    return quantifier.possessive ? node_atomic(repeat, range) : repeat;
}

void fail_nothing_to_repeat(const Lexer *lexer, size_t begin) {
    fail_at(lexer_since(lexer, begin), "nothing to repeat here\nwrite \\%c for that letter",
            lexer->source->text[begin]);
}

/* ---- Escapes that stand for small regexes ---- */

static const Node *both(const Node *first, const Node *second, Range range) {
    const Node *parts[] = {first, second};
    return node_concat(&(Nodes){parts, COUNT_OF(parts), 0}, range);
}

static const Node *either(const Node *first, const Node *second, Range range) {
    const Node *parts[] = {first, second};
    return node_union(&(Nodes){parts, COUNT_OF(parts), 0}, range);
}

static const Node *standing_for(WrittenAnchor anchor, const Node *node) {
    Node parts = *node;
    parts.anchor = anchor;
    return node_new(parts);
}

/* (?=\n?\z) */
const Node *node_end_or_final_newline(Range range) {
    const Node *newline = node_repeat(node_letters(charset_letter('\n'), range), 0, 1, range);
    const Node *rest = both(newline, node_assert(ASSERT_END, range), range);
    return standing_for(WRITTEN_NEAR_END, node_look((Look){0}, rest, range));
}

/* (?m:^)(?!\z)|\A\z */
const Node *node_start_of_real_line(Range range) {
    const Node *end = node_assert(ASSERT_END, range);
    const Node *before_a_letter = both(node_assert(ASSERT_LINE_START, range),
                                       node_look((Look){.negated = true}, end, range), range);
    const Node *empty_document = both(node_assert(ASSERT_START, range), end, range);
    return standing_for(WRITTEN_LINE_START, either(before_a_letter, empty_document, range));
}

/* \b is (?<=\w)(?!\w)|(?<!\w)(?=\w), and \B is (?<=\w)(?=\w)|(?<!\w)(?!\w). */
const Node *node_word_boundary(const CharSet *word, bool negated, Range range) {
    const Node *letter = node_letters(word, range);
    const Node *after_word = both(node_look((Look){.behind = true}, letter, range),
                                  node_look((Look){.negated = !negated}, letter, range), range);
    const Node *after_other =
        both(node_look((Look){.behind = true, .negated = true}, letter, range),
             node_look((Look){.negated = negated}, letter, range), range);
    return standing_for(negated ? WRITTEN_NO_BOUNDARY : WRITTEN_BOUNDARY,
                        either(after_word, after_other, range));
}

const Node *node_line_break(const CharSet *singles, Range range) {
    const Node *pair = both(node_letters(charset_letter('\r'), range),
                            node_letters(charset_letter('\n'), range), range);
    return either(pair, node_letters(singles, range), range);
}

const CharSet *dot_letters(RegexFlags flags) {
    return flags.dot_all ? charset_all() : charset_complement(charset_letter('\n'));
}

/* ---- Flags ---- */

bool parse_perl_flag(Lexer *lexer, RegexFlags *flags, bool value) {
    switch (raw_next(lexer)) {
    case 'i':
        flags->caseless = value;
        return true;
    case 'm':
        flags->multiline = value;
        return true;
    case 's':
        flags->dot_all = value;
        return true;
    case 'u':
        flags->unicode = value;
        return true;
    case 'x':
        flags->extended = value;
        flags->extended_classes = raw_accept(lexer, "x") && value;
        return true;
    case 'U':
        flags->ungreedy = value;
        return true;
    case 'a': /* Python's "ASCII" */
        flags->unicode = flags->unicode && !value;
        return true;
    default:
        return false;
    }
}

/* ---- Refusals ---- */

void refuse_feature(Feature feature, Range where) {
    static const struct {
        const char *name; /* NULL if the text at fault is the name */
        const char *advice;
    } refusals[] = {
        [FEATURE_BACK_REFERENCE] = {"a back-reference",
                                    "capture both parts and compare them with same, as in "
                                    "same(/(?<x>\\w+) (?<y>\\w+)/, x, y)"},
        [FEATURE_RECURSION] = {"recursion",
                               "write the group out in place of the call, to the depth you need"},
        [FEATURE_CONDITIONAL] = {"a conditional group",
                                 "write the two cases as alternatives: (?(?=c)a|b) is "
                                 "(?:(?=c)a|(?!c)b), and (x)?a(?(1)y) is (?:xay|a)"},
        [FEATURE_BRANCH_RESET] = {"a branch reset",
                                  "write (?:…); a name may recur in several alternatives"},
        [FEATURE_VERB] = {"a backtracking verb",
                          "write (?!) for (*FAIL) and an atomic group (?>…) to cut off "
                          "backtracking; any number of brackets is \\(*"},
        [FEATURE_CALLOUT] = {"a callout", "leave it out; `debug` steps through a match"},
        [FEATURE_KEEP] = {"\\K", "capture the part you want, as in key=(?<value>\\w+), or look "
                                 "behind, as in (?<=key=)\\w+"},
        [FEATURE_LAST_MATCH_END] = {"\\G",
                                    "write \\A and repeat what comes before, or look behind"},
        [FEATURE_GRAPHEME] = {"\\X", "write (?>\\P{M}\\p{M}*) for a letter with its marks"},
        [FEATURE_GRAPHEME_BOUNDARY] = {NULL, "write (?!\\p{M}) for the end of a letter with its "
                                             "marks, and (?=\\p{M}) for the opposite"},
        [FEATURE_CODE_UNIT] = {"\\C", "documents are letters, not bytes: write [\\s\\S]"},
        [FEATURE_ABSENT_GROUP] = {"an absent group",
                                  "write (?:(?!end)[\\s\\S])* for the text up to `end`"},
        [FEATURE_NON_ATOMIC_LOOK] = {"non-atomic look-around",
                                     "write (?=…) or (?<=…), which keep their first match"},
        [FEATURE_WORD_EDGE] = {NULL, "write \\b, which is either edge of a word"},
    };
    const char *name = refusals[feature].name;
    fail_at(where, "%s is not supported\n%s", name != NULL ? name : range_text(where),
            refusals[feature].advice);
}

void refuse_any_of(const Lexer *lexer, const FeatureSign *signs, size_t count) {
    const char next = lexer->source->text[lexer->at];
    for (const FeatureSign *sign = signs; sign < signs + count; sign++)
        if (sign->text[0] == next && raw_sees(lexer, sign->text))
            refuse_feature(sign->feature,
                           (Range){lexer->source, lexer->at, lexer->at + strlen(sign->text)});
}

void refuse_numbered_recursion(const Lexer *lexer) {
    Lexer ahead = *lexer;
    if (!raw_accept(&ahead, "(?"))
        return;
    if (raw_accept(&ahead, "R)"))
        refuse_feature(FEATURE_RECURSION, lexer_since(&ahead, lexer->at));
    if (!raw_accept(&ahead, "-"))
        raw_accept(&ahead, "+");
    uint64_t number;
    if (raw_number(&ahead, &number))
        refuse_feature(FEATURE_RECURSION, lexer_since(&ahead, lexer->at));
}
