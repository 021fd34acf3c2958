/* Groups, anchors and quantifiers as Oniguruma's Ruby syntax reads them; ruby_class.c has the
 * letters.
 *
 * It differs from PCRE in more than it seems. `^` and `$` are always line ends, and flag m is for
 * the dot. `a(?i)b|c` is `a(?i:b|c)`. `a{2}?` is optional, not lazy, and `a{1,2}+` repeats, not
 * possessively. Under flag i, ß matches ss. A quantifier on a quantifier is rewritten, which can
 * change the match: `(?:a+?)*` becomes `a*`.
 *
 * Whatever Oniguruma compiles is either read as it reads it or refused by name. A few things that
 * it rejects are read too, because Ruby itself or grok has them: free names, look-behind of any
 * length, a quantifier on an anchor, `[\w-.]` and \u{…}. One fault is not copied: the library can
 * miss a newline under `\R*`. tests/test_dialect_syntax.c holds this file to the library. */
#include "syntax/ruby.h"

#include <string.h>

enum { MOST_RUBY_REPETITIONS = 100000 };

static void skip_comment(Lexer *lexer, size_t begin) {
    while (!raw_accept(lexer, ")")) {
        raw_accept(lexer, "\\");
        if (raw_next(lexer) == NO_LETTER)
            fail_at((Range){lexer->source, begin, begin + 3}, "this comment is never closed");
    }
}

static void skip_ignored(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    for (;;) {
        const size_t begin = lexer->at;
        if (raw_accept(lexer, "(?#"))
            skip_comment(lexer, begin);
        else if (parser->flags.extended && raw_sees(lexer, "#"))
            raw_skip_to_line_end(lexer);
        else if (parser->flags.extended && raw_sees_one_of(lexer, " \t\n\r\f"))
            lexer->at++;
        else
            return;
    }
}

/* ---- Quantifiers ---- */

/* `{3}`, `{3,}`, `{,5}` or `{3,5}`, and `{5,3}` for a possessive one. Any other brace is a letter.
 * `*is_range` tells whether it has a comma. */
static bool parse_count(Lexer *lexer, Quantifier *quantifier, bool *is_range) {
    Lexer ahead = *lexer;
    if (!raw_accept(&ahead, "{"))
        return false;
    uint64_t min = 0;
    const bool has_min = raw_number(&ahead, &min);
    uint64_t max = min;
    *is_range = raw_accept(&ahead, ",");
    const bool has_max = *is_range && raw_number(&ahead, &max);
    const bool closed = raw_accept(&ahead, "}");
    if (MAX(min, max) > MOST_RUBY_REPETITIONS)
        fail_at(lexer_since(&ahead, lexer->at), "in Oniguruma a repetition count can be at most %d",
                MOST_RUBY_REPETITIONS);
    if (!closed || (!has_min && !has_max))
        return false;
    *quantifier = (Quantifier){
        .min = (uint32_t)MIN(min, max), .max = (uint32_t)MAX(min, max), .possessive = min > max};
    if (*is_range && !has_max)
        quantifier->max = UNBOUNDED;
    *lexer = ahead;
    return true;
}

/* quantifier = ("*" | "+" | "?") ("?" | "+")? | count "?"?, where `{3}` takes no `?` */
static bool parse_quantifier(Lexer *lexer, Quantifier *quantifier) {
    if (parse_repeat_sign(lexer, quantifier)) {
        quantifier->lazy = raw_accept(lexer, "?");
        quantifier->possessive = !quantifier->lazy && raw_accept(lexer, "+");
        return true;
    }
    bool is_range;
    if (!parse_count(lexer, quantifier, &is_range))
        return false;
    quantifier->lazy = is_range && !quantifier->possessive && raw_accept(lexer, "?");
    return true;
}

static bool sees_quantifier(const Lexer *lexer) {
    Lexer ahead = *lexer;
    Quantifier quantifier;
    return parse_quantifier(&ahead, &quantifier);
}

/* The six quantifiers that Oniguruma merges when one stands on another. */
typedef enum { OPTION, STAR, PLUS, LAZY_OPTION, LAZY_STAR, LAZY_PLUS, COUNTED } Simple;

static const Quantifier simple_quantifiers[COUNTED] = {
    [OPTION] = {0, 1, .lazy = false},       [LAZY_OPTION] = {0, 1, .lazy = true},
    [STAR] = {0, UNBOUNDED, .lazy = false}, [LAZY_STAR] = {0, UNBOUNDED, .lazy = true},
    [PLUS] = {1, UNBOUNDED, .lazy = false}, [LAZY_PLUS] = {1, UNBOUNDED, .lazy = true}};

static Simple simple_kind(Quantifier quantifier) {
    for (Simple kind = OPTION; kind < COUNTED; kind++) {
        const Quantifier simple = simple_quantifiers[kind];
        if (simple.min == quantifier.min && simple.max == quantifier.max &&
            simple.lazy == quantifier.lazy)
            return kind;
    }
    return COUNTED;
}

/* `(?:body inner)outer`, as the one or two quantifiers that Oniguruma makes of it. */
static const Node *merge_simple(const Node *body, Simple inner, Simple outer, Range range) {
    const Simple both = COUNTED; /* no one quantifier stands for the two */
    /* The columns are the outer quantifier: ?, *, +, ??, *? and +?. */
    const Simple merged[COUNTED][COUNTED] = {
        [OPTION] = {OPTION, STAR, STAR, LAZY_OPTION, LAZY_STAR, both},
        [STAR] = {STAR, STAR, STAR, both, both, STAR},
        [PLUS] = {STAR, STAR, PLUS, both, both, PLUS},
        [LAZY_OPTION] = {LAZY_OPTION, LAZY_STAR, LAZY_STAR, LAZY_OPTION, LAZY_STAR, LAZY_STAR},
        [LAZY_STAR] = {LAZY_STAR, LAZY_STAR, LAZY_STAR, LAZY_STAR, LAZY_STAR, LAZY_STAR},
        [LAZY_PLUS] = {both, STAR, PLUS, LAZY_STAR, LAZY_STAR, LAZY_PLUS}};
    if (merged[inner][outer] != both)
        return node_quantified(body, simple_quantifiers[merged[inner][outer]], range);
    if (inner == STAR || inner == PLUS) {
        inner = PLUS;
        outer = LAZY_OPTION;
    }
    return node_quantified(node_quantified(body, simple_quantifiers[inner], range),
                           simple_quantifiers[outer], range);
}

/* A quantifier that is not possessive, on a repetition. */
static const Node *repeat_again(const Node *repeat, Quantifier outer, Range range) {
    const Simple inner_kind =
        simple_kind((Quantifier){repeat->min, repeat->max, .lazy = repeat->lazy});
    const Simple outer_kind = simple_kind(outer);
    if (inner_kind != COUNTED && outer_kind != COUNTED)
        return merge_simple(node_body(repeat), inner_kind, outer_kind, range);
    /* (?:a+){2,5} is (?:a+){2}. */
    if ((inner_kind == STAR || inner_kind == PLUS) && !outer.lazy && outer.max > 1 &&
        outer.max != UNBOUNDED)
        outer.max = MAX(outer.min, 1);
    /* (?:a{2}){3} is a{6}. */
    const uint64_t product = (uint64_t)repeat->min * outer.min;
    if (repeat->min == repeat->max && outer.min == outer.max && product <= MOST_REPETITIONS)
        return node_repeat(node_body(repeat), (uint32_t)product, (uint32_t)product, range);
    return node_quantified(repeat, outer, range);
}

static const Node *parse_quantifiers(RegexParser *parser, const Node *node, size_t begin) {
    Lexer *lexer = &parser->lexer;
    Quantifier quantifier;
    for (skip_ignored(parser); parse_quantifier(lexer, &quantifier); skip_ignored(parser)) {
        const Range range = lexer_since(lexer, begin);
        const bool possessive = quantifier.possessive;
        quantifier.possessive = false;
        if (quantifier.min == 1 && quantifier.max == 1)
            continue;
        /* The brackets of `(?i:a*)+` keep the two quantifiers apart; those of `(?:a*)+` do not. */
        if (node->kind == NODE_REPEAT && node != parser->flag_group)
            node = repeat_again(node, quantifier, range);
        else
            node = node_quantified(node, quantifier, range);
        if (possessive)
            node = node_atomic(node, range);
    }
    return node;
}

/* ---- Groups ---- */

static bool parse_flag(Lexer *lexer, RegexFlags *flags, bool value) {
    switch (raw_next(lexer)) {
    case 'i':
        flags->caseless = value;
        return true;
    case 'm':
        flags->dot_all = value;
        return true;
    case 'x':
        flags->extended = value;
        return true;
    default:
        return false;
    }
}

/* After the slash Ruby also has o, to interpolate once, and u, for UTF-8. */
bool ruby_parse_literal_flag(Lexer *lexer, RegexFlags *flags) {
    return raw_accept(lexer, "o") || raw_accept(lexer, "u") || parse_flag(lexer, flags, true);
}

static RegexFlags parse_group_flags(Lexer *lexer, RegexFlags flags) {
    bool value = true;
    do {
        const Range range = lexer_here(lexer);
        if (raw_accept(lexer, "-"))
            value = false;
        else if (lexer->at < lexer->end && !parse_flag(lexer, &flags, value))
            fail_at(range,
                    "unknown flag `%s`\nRuby's flags are i, x, and m for a dot that takes newlines",
                    printable_range(range));
    } while (lexer->at < lexer->end && !raw_sees_one_of(lexer, ":)"));
    return flags;
}

/* After `(?flags)`, all that is left of the group around it, further alternatives included. */
static const Node *parse_rest_with_flags(RegexParser *parser, size_t opening, RegexFlags flags) {
    const RegexFlags outer = parser->flags;
    parser->flags = flags;
    lex_enter(&parser->lexer, opening);
    const Node *rest = parse_alternatives(parser);
    parser->lexer.nesting--;
    parser->flags = outer;
    return rest;
}

static const Node *parse_group(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t opening = lexer->at++;
    if (!raw_sees(lexer, "?"))
        return parse_numbered_group(parser, opening, NULL);
    if (raw_accept(lexer, "?:"))
        return parse_enclosed(parser, opening, ")", parser->flags);
    const Node *look_or_atomic = parse_look_or_atomic(parser, opening);
    if (look_or_atomic != NULL)
        return look_or_atomic;
    if (raw_accept(lexer, "?P<"))
        fail_at(lexer_since(lexer, opening), "Ruby has no (?P<name>…)\nwrite (?<name>…)");
    const char *name = parse_group_name(lexer);
    if (name != NULL)
        return parse_numbered_group(parser, opening, name);
    lexer->at++;
    const RegexFlags flags = parse_group_flags(lexer, parser->flags);
    if (raw_accept(lexer, ")")) {
        parser->flag_group = parse_rest_with_flags(parser, opening, flags);
    } else {
        raw_accept(lexer, ":");
        parser->flag_group = parse_enclosed(parser, opening, ")", flags);
    }
    return parser->flag_group;
}

/* ---- Letters under flag i ---- */

static const LongFoldings *foldings_in_force(RegexParser *parser) {
    if (parser->long_foldings.count == 0)
        parser->long_foldings = long_foldings();
    return &parser->long_foldings;
}

static const Node *caseless_letter(Letter letter, Range range) {
    return node_letters(charset_caseless(charset_letter(letter), true), range);
}

/* The several letters of a folding, each in any case. */
static const Node *caseless_word(const LongFolding *folding, Range range) {
    Nodes letters = {0};
    for (size_t i = 0; i < folding->length; i++)
        PUSH(letters, caseless_letter(folding->folded[i], range));
    return node_concat(&letters, range);
}

static bool folds_to(const LongFolding *folding, const Letter *folded, size_t length) {
    return folding->length == length &&
           memcmp(folding->folded, folded, length * sizeof(Letter)) == 0;
}

/* All that folds to the same letters: ß, ẞ, or s and s in any case. */
static const Node *any_spelling(const LongFoldings *all, const LongFolding *folding, Range range) {
    LetterRanges singles = {0};
    EACH (other, *all)
        if (folds_to(other, folding->folded, folding->length))
            PUSH(singles, {other->letter, other->letter});
    const Node *spellings[] = {caseless_word(folding, range),
                               node_letters(charset_of_ranges(&singles), range)};
    return node_union(&(Nodes){spellings, COUNT_OF(spellings), 0}, range);
}

static bool sees_letter(const Lexer *lexer) {
    Lexer ahead = *lexer;
    return lexer->at < lexer->end && !raw_sees_one_of(lexer, "()[|.^$") &&
           !sees_quantifier(lexer) &&
           raw_accept_escape(&ahead, "dDsSwWhHpPAzZbBGKRXyYkg123456789") == '\0';
}

/* If `first` and the next `length - 1` letters of the regex are what one letter folds to, and no
 * quantifier takes the last of them, reads them and gives that folding. Otherwise NULL. */
static const LongFolding *parse_folded_word(RegexParser *parser, Letter first, size_t length) {
    RegexParser ahead = *parser;
    Letter folded[LONGEST_FOLDING] = {letter_fold(first)};
    for (size_t i = 1; i < length; i++) {
        skip_ignored(&ahead);
        if (!sees_letter(&ahead.lexer))
            return NULL;
        folded[i] = letter_fold(ruby_parse_letter(&ahead.lexer));
    }
    const Lexer after_word = ahead.lexer;
    skip_ignored(&ahead);
    if (sees_quantifier(&ahead.lexer))
        return NULL;
    EACH (folding, parser->long_foldings)
        if (folds_to(folding, folded, length)) {
            parser->lexer = after_word;
            return folding;
        }
    return NULL;
}

/* Oniguruma goes through a word from the left and takes the longest folding that starts at each
 * place. So `(?i)sss` matches ßs, but not sß. In a look-behind, one letter stays one letter. */
static const Node *parse_caseless_letters(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at;
    const Letter letter = ruby_parse_letter(lexer);
    if (parser->open_look_behinds > 0)
        return caseless_letter(letter, lexer_since(lexer, begin));
    const LongFoldings *all = foldings_in_force(parser);
    const LongFolding *found = NULL;
    EACH (folding, *all)
        if (folding->letter == letter)
            found = folding;
    for (size_t length = LONGEST_FOLDING; length > 1 && found == NULL; length--)
        found = parse_folded_word(parser, letter, length);
    if (found == NULL)
        return caseless_letter(letter, lexer_since(lexer, begin));
    return any_spelling(all, found, lexer_since(lexer, begin));
}

static bool has_all_of(const CharSet *set, const LongFolding *folding) {
    for (size_t i = 0; i < folding->length; i++)
        if (!charset_has(set, folding->folded[i]))
            return false;
    return true;
}

/* Whether a greedy `*` or `+` is next. */
static bool sees_greedy_loop(const RegexParser *parser) {
    RegexParser ahead = *parser;
    Quantifier quantifier;
    skip_ignored(&ahead);
    return parse_quantifier(&ahead.lexer, &quantifier) && !quantifier.lazy && quantifier.min <= 1 &&
           quantifier.max == UNBOUNDED;
}

/* Under flag i a class that holds ß also matches ss, after trying its single letters. */
static const Node *parse_class_atom(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at;
    const RubyClass class = ruby_parse_class(lexer);
    const Range range = lexer_since(lexer, begin);
    if (!parser->flags.caseless)
        return node_letters(negated_if(class.negated, class.members), range);
    const CharSet *members = charset_caseless(class.members, true);
    Nodes alternatives = {0};
    PUSH(alternatives, node_letters(negated_if(class.negated, members), range));
    if (class.negated)
        return alternatives.at[0];
    /* In the common `(?i)[\w.]+`, two rounds match whatever a word of two members would. */
    const bool in_loop = sees_greedy_loop(parser);
    const LongFoldings *all = foldings_in_force(parser);
    EACH (folding, *all)
        if (charset_has(members, folding->letter) && !(in_loop && has_all_of(members, folding)))
            PUSH(alternatives, caseless_word(folding, range));
    return node_union(&alternatives, range);
}

/* ---- Atoms ---- */

/* `\12` is a back-reference if twelve groups have opened, and otherwise the newline in octal. */
static void refuse_numbered_back_reference(const RegexParser *parser) {
    Lexer ahead = parser->lexer;
    uint64_t number;
    if (raw_accept(&ahead, "\\") && !raw_sees(&ahead, "0") && raw_number(&ahead, &number) &&
        (number < 10 || number <= parser->groups.last))
        refuse_feature(FEATURE_BACK_REFERENCE, lexer_since(&ahead, parser->lexer.at));
}

static void refuse_unsupported(const RegexParser *parser) {
    static const FeatureSign signs[] = {
        {"\\k<", FEATURE_BACK_REFERENCE},   {"\\k'", FEATURE_BACK_REFERENCE},
        {"\\g<", FEATURE_RECURSION},        {"\\g'", FEATURE_RECURSION},
        {"(?(", FEATURE_CONDITIONAL},       {"(?~", FEATURE_ABSENT_GROUP},
        {"(?|", FEATURE_BRANCH_RESET},      {"\\K", FEATURE_KEEP},
        {"\\G", FEATURE_LAST_MATCH_END},    {"\\X", FEATURE_GRAPHEME},
        {"\\y", FEATURE_GRAPHEME_BOUNDARY}, {"\\Y", FEATURE_GRAPHEME_BOUNDARY}};
    refuse_any_of(&parser->lexer, signs, COUNT_OF(signs));
    refuse_numbered_back_reference(parser);
}

/* NULL if no anchor is next. */
static const Node *parse_anchor(Lexer *lexer) {
    const size_t begin = lexer->at;
    if (raw_accept(lexer, "^"))
        return node_start_of_real_line(lexer_since(lexer, begin));
    if (raw_accept(lexer, "$"))
        return node_assert(ASSERT_LINE_END, lexer_since(lexer, begin));
    if (raw_accept(lexer, "\\A"))
        return node_assert(ASSERT_START, lexer_since(lexer, begin));
    if (raw_accept(lexer, "\\z"))
        return node_assert(ASSERT_END, lexer_since(lexer, begin));
    if (raw_accept(lexer, "\\Z"))
        return node_end_or_final_newline(lexer_since(lexer, begin));
    if (raw_accept(lexer, "\\b"))
        return node_word_boundary(charset_oniguruma_word(), false, lexer_since(lexer, begin));
    if (raw_accept(lexer, "\\B"))
        return node_word_boundary(charset_oniguruma_word(), true, lexer_since(lexer, begin));
    return NULL;
}

static const Node *parse_atom(RegexParser *parser) {
    Lexer *lexer = &parser->lexer;
    const size_t begin = lexer->at;
    refuse_unsupported(parser);
    Quantifier quantifier;
    if (parse_quantifier(lexer, &quantifier))
        fail_nothing_to_repeat(lexer, begin);
    if (raw_sees(lexer, "("))
        return parse_group(parser);
    if (raw_sees(lexer, "["))
        return parse_class_atom(parser);
    if (raw_accept(lexer, "\\R")) {
        const Range range = lexer_since(lexer, begin);
        return node_atomic(node_line_break(charset_vertical_space(), range), range);
    }
    const Node *anchor = parse_anchor(lexer);
    if (anchor != NULL)
        return anchor;
    const CharSet *letters =
        raw_accept(lexer, ".") ? dot_letters(parser->flags) : ruby_parse_set_escape(lexer);
    if (letters == NULL && parser->flags.caseless)
        return parse_caseless_letters(parser);
    if (letters == NULL)
        letters = charset_letter(ruby_parse_letter(lexer));
    return node_letters(letters, lexer_since(lexer, begin));
}

/* piece = atom quantifier* */
static void parse_piece(RegexParser *parser, Nodes *sequence) {
    const size_t begin = parser->lexer.at;
    const Node *atom = parse_atom(parser);
    PUSH(*sequence, parse_quantifiers(parser, atom, begin));
}

const Node *ruby_parse(RegexParser *parser) {
    static const Grammar grammar = {skip_ignored, parse_piece};
    parser->grammar = &grammar;
    return parse_whole_regex(parser);
}
