/* What the three regex grammars share: spanlab's own (regex.c), PCRE2's (pcre.c) and Oniguruma's
 * (ruby.c). All are
 *
 *     alternatives = sequence ("|" sequence)*
 *     sequence     = piece*
 *
 * and a Grammar says what a piece is. Only those files and dialect.c include this one. */
#ifndef SPANLAB_SYNTAX_REGEX_PARSER_H
#define SPANLAB_SYNTAX_REGEX_PARSER_H

#include "syntax/class.h"
#include "syntax/grok.h"
#include "syntax/tree.h"

typedef struct RegexParser RegexParser;

typedef struct {
    /* Passes what means nothing here: comments, and white space under flag x. */
    void (*skip_ignored)(RegexParser *parser);
    /* Reads an atom with its quantifiers and appends it, unless it only sets flags. */
    void (*parse_piece)(RegexParser *parser, Nodes *sequence);
} Grammar;

/* A dialect's groups. Whether a plain one captures depends on the names that the whole regex has,
 * so a regex may have to be read twice: the second time with the `names` of the first. */
typedef struct {
    uint32_t last;   /* the number that the latest group got */
    Names names;     /* for each number from 1 on; NULL for a group that does not capture */
    bool is_settled; /* this is the second reading */
    bool has_branch_reset;
    Ids plain; /* the numbers of the plain groups that the user wrote, not a grok macro */
} Groups;

struct RegexParser {
    const Grammar *grammar;
    Lexer lexer;
    RegexFlags flags;
    size_t open_braces; /* of spanlab's `!x{`, inside which `}` is no letter */
    bool quoting;       /* between PCRE's \Q and \E, where every letter is itself */
    Groups groups;
    const Expansion *expansion; /* of which the text is the result, or NULL */
    /* For Oniguruma's grammar. */
    LongFoldings long_foldings; /* empty until they are needed */
    size_t open_look_behinds;
    const Node *flag_group; /* the body of the latest `(?flags:…)` */
};

/* Reads all of the lexer's text. */
const Node *parse_whole_regex(RegexParser *parser);
const Node *parse_alternatives(RegexParser *parser);
const Node *parse_sequence(RegexParser *parser);
/* Reads alternatives under `flags`, and then the bracket that closes the one at `opening`. */
const Node *parse_enclosed(RegexParser *parser, size_t opening, const char *closing,
                           RegexFlags flags);
/* Expects that bracket, after a lex_enter(). */
void close_bracket(RegexParser *parser, size_t opening, const char *closing);

/* Each of these starts after the `(` at `opening`, and reads nothing and gives NULL if it does not
 * apply. This one reads a look-around or an atomic group. */
const Node *parse_look_or_atomic(RegexParser *parser, size_t opening);
/* `?<name>`, `?P<name>` or `?'name'`. */
const char *parse_group_name(Lexer *lexer);

/* The rest of a look-around, from its body on. */
const Node *parse_look_body(RegexParser *parser, size_t opening, Look look);
/* The rest of a dialect's group, which takes the next number. `name` may be NULL. */
const Node *parse_numbered_group(RegexParser *parser, size_t opening, const char *name);

typedef struct {
    uint32_t min, max;
    bool lazy, possessive;
} Quantifier;

/* `*`, `+` or `?`; false if none is next. */
bool parse_repeat_sign(Lexer *lexer, Quantifier *quantifier);
const Node *node_quantified(const Node *body, Quantifier quantifier, Range range);
/* Fails for the quantifier from `begin` to here. */
_Noreturn void fail_nothing_to_repeat(const Lexer *lexer, size_t begin);

/* What the grammars write in terms of look-around. Every part gets the range. */
const Node *node_end_or_final_newline(Range range);
/* The start of the document, or the place after a newline that is not its last letter. */
const Node *node_start_of_real_line(Range range);
/* \b, or \B if `negated`, for an engine with other word letters than an Assertion knows. */
const Node *node_word_boundary(const CharSet *word, bool negated, Range range);
/* CR LF, or else one of `singles`. */
const Node *node_line_break(const CharSet *singles, Range range);
/* What a dot matches under these flags. */
const CharSet *dot_letters(RegexFlags flags);

/* Reads a letter, and gives its flag this value. False unless it is one of the flags that spanlab's
 * own grammar and PCRE2's share. Ruby's letters mean other things. */
bool parse_perl_flag(Lexer *lexer, RegexFlags *flags, bool value);

/* What no regex here may use, mostly because it is not regular. */
typedef enum {
    FEATURE_BACK_REFERENCE,
    FEATURE_RECURSION,
    FEATURE_CONDITIONAL,
    FEATURE_BRANCH_RESET,
    FEATURE_VERB,
    FEATURE_CALLOUT,
    FEATURE_KEEP,
    FEATURE_LAST_MATCH_END,
    FEATURE_GRAPHEME,
    FEATURE_GRAPHEME_BOUNDARY,
    FEATURE_CODE_UNIT,
    FEATURE_ABSENT_GROUP,
    FEATURE_NON_ATOMIC_LOOK,
    FEATURE_WORD_EDGE,
} Feature;

/* Fails, with the feature's name and what to write instead. */
_Noreturn void refuse_feature(Feature feature, Range where);

typedef struct {
    const char *text;
    Feature feature;
} FeatureSign;

/* Refuses the first of these that the lexer sees, if any. */
void refuse_any_of(const Lexer *lexer, const FeatureSign *signs, size_t count);
/* Refuses `(?R)`, `(?1)`, `(?-1)` and `(?+1)`. */
void refuse_numbered_recursion(const Lexer *lexer);

#endif
