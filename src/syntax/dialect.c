/* A regex takes up to three forms on its way, and errors and nodes are led back through them:
 *
 *     as written    grok("%{INT:n}\\.")     in the command
 *     the pattern   %{INT:n}\.              without quotes and the string's escapes
 *     the text      (?<n>[+-]?[0-9]+)\.     with its macros replaced; this is what is parsed */
#include "syntax/dialect.h"

#include "syntax/extent.h"
#include "syntax/pcre.h"
#include "syntax/ruby.h"
#include "text/spelling.h"

#include <string.h>

static const char *const notation_names[] = {
    [NOTATION_PCRE] = "pcre", [NOTATION_RUBY] = "ruby", [NOTATION_GROK] = "grok"};

bool notation_named(const char *name, Notation *notation) {
    for (*notation = NOTATION_PCRE; *notation <= NOTATION_GROK; (*notation)++)
        if (text_equal(name, notation_names[*notation]))
            return true;
    return false;
}

/* One call, while it is read. */
typedef struct {
    Notation notation;
    const Source *command;
    Buffer pattern;
    VEC(size_t) places; /* for each byte of the pattern and for its end, the offset in `command` */
    RegexFlags flags;
    size_t nesting;       /* of the call in its expression */
    GrokLibrary *library; /* for grok only, as is the next */
    const Expansion *expansion;
    const Source *pattern_source, *text;
    bool errors_stay_in_pattern; /* the user has not seen the command */
    const Node *body;            /* with ranges in `text` */
    Groups groups;
} DialectCall;

/* ---- The arguments ---- */

static void add_letter(void *data, Letter letter, Range range) {
    DialectCall *call = data;
    put_letter(&call->pattern, letter);
    while (call->places.count < call->pattern.count)
        PUSH(call->places, range.begin);
}

static void parse_literal_flags(DialectCall *call, Lexer *lexer) {
    const bool is_pcre = call->notation == NOTATION_PCRE;
    while (is_name_letter(raw_peek(lexer))) {
        const Range range = lexer_here(lexer);
        if (is_pcre ? !pcre_parse_literal_flag(lexer, &call->flags)
                    : !ruby_parse_literal_flag(lexer, &call->flags))
            fail_at(range, "unknown flag `%s`\nthe flags are %s; write \\/ for a slash",
                    range_text(range), is_pcre ? "i, m, n, s, u, x, D and U" : "i, m and x");
    }
}

static void parse_pattern(DialectCall *call, Lexer *lexer) {
    const char *name = notation_names[call->notation];
    if (lex_sees_string(lexer)) {
        lex_string_letters(lexer, add_letter, call);
        PUSH(call->places, lexer->at - strlen("'"));
    } else if (raw_sees(lexer, "/")) {
        Lexer body = lex_between_slashes(lexer);
        while (body.at < body.end) {
            const Range range = lexer_here(&body);
            add_letter(call, raw_next(&body), range);
        }
        PUSH(call->places, body.end);
        parse_literal_flags(call, lexer);
    } else {
        lex_fail_expected(lexer, textf("a regex, as in %s(/a+/) or %s('a+')", name, name));
    }
}

static void parse_definitions(DialectCall *call, Lexer *lexer) {
    while (lex_accept(lexer, ",")) {
        const size_t begin = lex_skip(lexer);
        const Buffer text = lex_string(lexer, "a definition");
        if (!grok_library_define(call->library, text.at, text.count))
            fail_at(
                lexer_since(lexer, begin),
                "a definition is a name, a space and a regex\nwrite for example 'ID [0-9a-f]+'");
    }
}

/* ---- Parsing the text ---- */

static void parse_once(DialectCall *call) {
    RegexParser parser = {.lexer = lexer_new(call->text),
                          .flags = call->flags,
                          .groups = call->groups,
                          .expansion = call->expansion};
    parser.lexer.nesting = call->nesting;
    call->body = call->notation == NOTATION_PCRE ? pcre_parse(&parser) : ruby_parse(&parser);
    call->groups = parser.groups;
}

/* The first reading lets only named groups capture. That is right unless there is no name at all,
 * so that the plain groups become _1, _2, …, or a branch reset gives a plain group a name. */
static bool settle_groups(Groups *groups) {
    EACH (name, groups->names)
        if (*name != NULL)
            return groups->has_branch_reset;
    ids_sort_unique(&groups->plain);
    for (size_t i = 0; i < groups->plain.count; i++)
        groups->names.at[groups->plain.at[i] - 1] = textf("_%zu", i + 1);
    return groups->plain.count > 0;
}

static void parse_text(void *data) {
    DialectCall *call = data;
    call->text = call->pattern_source;
    if (call->notation == NOTATION_GROK) {
        call->expansion = grok_expand(call->pattern_source, call->library);
        call->text = expansion_text(call->expansion);
    }
    parse_once(call);
    if (settle_groups(&call->groups)) {
        call->groups.is_settled = true;
        call->groups.last = 0;
        parse_once(call);
    }
}

/* ---- The way back to what was written ---- */

static Origin origin_in_pattern(const DialectCall *call, Range range) {
    if (call->expansion == NULL)
        return (Origin){range, NULL};
    return expansion_origin(call->expansion, range);
}

static Range as_written(const DialectCall *call, Range in_pattern) {
    INVARIANT(in_pattern.source == call->pattern_source && in_pattern.end < call->places.count);
    return (Range){call->command, call->places.at[in_pattern.begin],
                   call->places.at[in_pattern.end]};
}

static void parse_text_or_point_back(DialectCall *call) {
    Fault fault;
    if (protect(parse_text, call, &fault))
        return;
    if (fault.where.source == call->text)
        fault_move_to(&fault, origin_in_pattern(call, fault.where));
    if (fault.where.source == call->pattern_source && !call->errors_stay_in_pattern)
        fault.where = as_written(call, fault.where);
    fail_again(&fault);
}

typedef struct {
    const DialectCall *call;
    Ids numbers; /* for each group of the text, its number among those that capture */
    uint32_t group_count;
    Interner set_ids; /* equal sets become one, since Unicode's \w has hundreds of ranges */
    VEC(const CharSet *) sets;
} Relocation;

static const CharSet *shared_set(Relocation *relocation, const CharSet *set) {
    if (set->count <= 1)
        return set;
    const uint32_t id = intern(&relocation->set_ids, set->ranges, set->count * sizeof(LetterRange));
    if (id == relocation->sets.count)
        PUSH(relocation->sets, set);
    return relocation->sets.at[id];
}

static const Node *relocated(Relocation *relocation, const Node *node) {
    const Origin origin = origin_in_pattern(relocation->call, node->range);
    Node parts = *node;
    parts.range = as_written(relocation->call, origin.range);
    parts.macro = origin.macro;
    if (node->kind == NODE_CAPTURE)
        parts.group = relocation->numbers.at[node->group - 1];
    if (node->kind == NODE_LETTERS)
        parts.letters = shared_set(relocation, node->letters);
    const Node **children = NEW_ARRAY(const Node *, node->count);
    for (uint32_t i = 0; i < node->count; i++)
        children[i] = relocated(relocation, node->children[i]);
    parts.children = children;
    return node_new(parts);
}

static const Node *dialect_node(const DialectCall *call, Range range) {
    Relocation relocation = {.call = call};
    EACH (name, call->groups.names) {
        if (*name != NULL)
            relocation.group_count++;
        PUSH(relocation.numbers, relocation.group_count);
    }
    DialectRegex *regex = NEW(DialectRegex);
    *regex =
        (DialectRegex){.dialect = call->notation == NOTATION_PCRE ? DIALECT_PCRE : DIALECT_RUBY,
                       .group_count = relocation.group_count,
                       .written = range_text(range)};
    if (call->expansion != NULL)
        regex->macros = expansion_macros(call->expansion);
    const Node *body = relocated(&relocation, call->body);
    return node_new((Node){
        .kind = NODE_DIALECT, .children = &body, .count = 1, .regex = regex, .range = range});
}

/* Reads from the `(` to the `)`, and gives the range of the whole call. */
static Range parse_arguments(DialectCall *call, Lexer *lexer, size_t begin, GrokFiles patterns) {
    const size_t opening = lexer->at++;
    lex_enter(lexer, opening);
    call->command = lexer->source;
    call->nesting = lexer->nesting;
    parse_pattern(call, lexer);
    if (call->notation == NOTATION_GROK) {
        call->library = grok_library_new(patterns);
        parse_definitions(call, lexer);
    }
    lex_leave(lexer, ")", opening);
    const Range range = lexer_since(lexer, begin);
    if (memchr(range.source->text + begin, '\0', range.end - begin) != NULL)
        fail_at(range, "this regex holds a NUL\nwrite \\x00 for it");
    return range;
}

const Node *parse_dialect_call(Lexer *lexer, size_t begin, Notation notation, GrokFiles patterns) {
    DialectCall call = {.notation = notation};
    const Range range = parse_arguments(&call, lexer, begin, patterns);
    call.pattern_source = source_new(NULL, buffer_text(&call.pattern), call.pattern.count, 1);
    parse_text_or_point_back(&call);
    return dialect_node(&call, range);
}

const Node *parse_dialect(const Source *regex, Notation notation, GrokFiles patterns) {
    const char *text = dialect_call_text(notation, regex->text);
    Lexer lexer = lexer_new(source_new(regex->name, text, strlen(text), 1));
    raw_name(&lexer);
    DialectCall call = {
        .notation = notation, .pattern_source = regex, .errors_stay_in_pattern = true};
    const Range range = parse_arguments(&call, &lexer, 0, patterns);
    INVARIANT(call.pattern.count == regex->length);
    parse_text_or_point_back(&call);
    return dialect_node(&call, range);
}

/* ---- Writing calls ---- */

static bool shows_as_it_is(const char *text) {
    for (size_t at = 0; text[at] != '\0';)
        if (!letter_is_visible(utf8_next(text, &at)))
            return false;
    return true;
}

static const char *as_string(const char *text) {
    return shows_as_it_is(text) && strchr(text, '\'') == NULL ? textf("'%s'", text) : quoted(text);
}

/* Whether a command that goes on after `/regex/` would be cut at the right slash. */
static bool fits_between_slashes(const char *regex) {
    const char *literal = textf("/%s/]>/", regex);
    return shows_as_it_is(regex) && regex_end(literal, strlen(literal), 0) == strlen(regex) + 1;
}

const char *dialect_call_text(Notation notation, const char *regex) {
    const char *name = notation_names[notation];
    if (strchr(regex, '\'') != NULL && fits_between_slashes(regex))
        return textf("%s(/%s/)", name, regex);
    return textf("%s(%s)", name, as_string(regex));
}

void put_dialect_with_macros(Buffer *out, const DialectRegex *regex) {
    put_bytes(out, regex->written, strlen(regex->written) - strlen(")"));
    EACH (macro, regex->macros)
        putf(out, ",\n  %s", as_string(*macro));
    put_char(out, ')');
}

/* Appends the text from `*copied` to the end of the last grok() below `node`. */
static void put_up_to_macros(Buffer *out, const Node *node, size_t *copied) {
    if (node->kind == NODE_DIALECT) {
        put_bytes(out, node->range.source->text + *copied, node->range.begin - *copied);
        put_dialect_with_macros(out, node->regex);
        *copied = node->range.end;
    } else if (node->kind == NODE_RULE) {
        put_up_to_macros(out, node->rule->root, copied);
        EACH (conjunct, node->rule->conjuncts)
            put_up_to_macros(out, conjunct->body, copied);
    } else if (!node->is_formula || node->beyond_thompson) {
        for (uint32_t i = 0; i < node->count; i++)
            put_up_to_macros(out, node->children[i], copied);
    }
}

const char *text_with_macros(const Node *expression, Range range) {
    Buffer text = {0};
    size_t copied = range.begin;
    put_up_to_macros(&text, expression, &copied);
    put_bytes(&text, range.source->text + copied, range.end - copied);
    return buffer_text(&text);
}
