#include "peers.h"

#include "random.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#define PCRE2_CODE_UNIT_WIDTH 8
#include <pcre2.h>
#define ONIG_ESCAPE_UCHAR_COLLISION
#define ONIG_ESCAPE_REGEX_T_COLLISION
#include <oniguruma.h>

/* Past these an engine gives up, so that an exponential case costs a test little. */
enum { MOST_BACKTRACKS = 200000, MOST_WAYS = 5000 };

struct Peer {
    Dialect dialect;
    const char *regex;
    pcre2_code *code;
    pcre2_match_data *data;
    pcre2_match_context *limits;
    OnigRegex onig;
    OnigRegion *found;
    size_t group_count; /* with the whole match as group 0 */
    Span *groups;       /* of the latest match */
};

typedef enum { PEER_NO_MATCH, PEER_MATCH, PEER_GAVE_UP } Outcome;

static void free_peer(void *data) {
    Peer *peer = data;
    pcre2_match_context_free(peer->limits);
    pcre2_match_data_free(peer->data);
    pcre2_code_free(peer->code);
    if (peer->found != NULL)
        onig_region_free(peer->found, 1);
    if (peer->onig != NULL)
        onig_free(peer->onig);
}

/* The optimisations are off, because they would skip ways that the callout must see. */
static bool compile_pcre2(Peer *peer) {
    int error;
    size_t offset;
    const uint32_t options = PCRE2_UTF | PCRE2_DUPNAMES | PCRE2_NO_AUTO_POSSESS |
                             PCRE2_NO_START_OPTIMIZE | PCRE2_NO_DOTSTAR_ANCHOR;
    peer->code = pcre2_compile((PCRE2_SPTR)peer->regex, PCRE2_ZERO_TERMINATED, options, &error,
                               &offset, NULL);
    if (peer->code == NULL)
        return false;
    peer->data = pcre2_match_data_create_from_pattern(peer->code, NULL);
    peer->limits = pcre2_match_context_create(NULL);
    pcre2_set_match_limit(peer->limits, MOST_BACKTRACKS);
    peer->group_count = pcre2_get_ovector_count(peer->data);
    return true;
}

static bool compile_oniguruma(Peer *peer) {
    OnigEncoding encodings[] = {ONIG_ENCODING_UTF8};
    onig_initialize(encodings, 1);
    onig_set_retry_limit_in_search(MOST_BACKTRACKS);
    OnigErrorInfo error;
    const OnigUChar *regex = (const OnigUChar *)peer->regex;
    if (onig_new(&peer->onig, regex, regex + strlen(peer->regex), ONIG_OPTION_NONE,
                 ONIG_ENCODING_UTF8, ONIG_SYNTAX_RUBY, &error) != ONIG_NORMAL) {
        peer->onig = NULL;
        return false;
    }
    peer->found = onig_region_new();
    peer->group_count = (size_t)onig_number_of_captures(peer->onig) + 1;
    return true;
}

Peer *peer_new(Dialect dialect, const char *regex) {
    Peer *peer = NEW(Peer);
    *peer = (Peer){.dialect = dialect, .regex = regex};
    region_defer(free_peer, peer);
    if (!(dialect == DIALECT_PCRE ? compile_pcre2(peer) : compile_oniguruma(peer)))
        return NULL;
    peer->groups = NEW_ARRAY(Span, peer->group_count);
    return peer;
}

bool peers_are_the_dialects_versions(void) {
    return PCRE2_MAJOR == 10 && PCRE2_MINOR == 42 && text_equal(onig_version(), "6.9.8");
}

/* ---- From groups to variables ---- */

static Span named_in_pcre2(const Peer *peer, const char *name, const Span *groups) {
    PCRE2_SPTR first;
    PCRE2_SPTR last;
    const int width = pcre2_substring_nametable_scan(peer->code, (PCRE2_SPTR)name, &first, &last);
    for (PCRE2_SPTR entry = first; width > 0 && entry <= last; entry += width) {
        const Span span = groups[entry[0] * 256 + entry[1]];
        if (span_is_assigned(span))
            return span;
    }
    return UNASSIGNED;
}

static Span named_in_oniguruma(const Peer *peer, const char *name, const Span *groups) {
    int *numbers;
    const OnigUChar *bytes = (const OnigUChar *)name;
    const int count = onig_name_to_group_numbers(peer->onig, bytes, bytes + strlen(name), &numbers);
    for (int i = 0; i < count; i++)
        if (span_is_assigned(groups[numbers[i]]))
            return groups[numbers[i]];
    return UNASSIGNED;
}

static const Span *spans_of_groups(const Peer *peer, const Span *groups,
                                   const Variables *variables) {
    Span *mapping = mapping_new(variables);
    for (Var var = 0; var < variables_count(variables); var++) {
        const char *name = variable_name(variables, var);
        const size_t number = name[0] == '_' ? strtoul(name + 1, NULL, 10) : 0;
        if (text_equal(name, WHOLE_MATCH))
            mapping[var] = groups[0];
        else if (number > 0 && number < peer->group_count)
            mapping[var] = groups[number];
        else if (peer->dialect == DIALECT_PCRE)
            mapping[var] = named_in_pcre2(peer, name, groups);
        else
            mapping[var] = named_in_oniguruma(peer, name, groups);
    }
    return mapping;
}

const char *peer_mapping_text(const Variables *variables, const Span *mapping) {
    Names parts = {0};
    for (Var var = 0; var < variables_count(variables); var++)
        if (span_is_assigned(mapping[var]))
            PUSH(parts, textf("%s=(%" PRIu64 ",%" PRIu64 ")", variable_name(variables, var),
                              mapping[var].start, mapping[var].end));
    return text_join(parts.at, parts.count, " ");
}

/* ---- Searching ---- */

static const uint8_t *bytes_of(const Text *text) {
    return text->end == 0 ? (const uint8_t *)"" : text->bytes;
}

static void read_offsets(Span *groups, size_t group_count, const size_t *offsets, size_t set) {
    for (size_t i = 0; i < group_count; i++) {
        groups[i] = UNASSIGNED;
        if (i < set && offsets[2 * i] != PCRE2_UNSET)
            groups[i] = (Span){offsets[2 * i], offsets[2 * i + 1]};
    }
}

/* When PCRE2 10.42 checks the UTF-8 itself, a \b in a look-behind takes the place where the check
 * began for the start of the text. */
static Outcome search_pcre2(Peer *peer, const Text *text, Pos from, bool after_empty) {
    const uint32_t options = PCRE2_NO_UTF_CHECK | (after_empty ? PCRE2_NOTEMPTY_ATSTART : 0);
    const int set =
        pcre2_match(peer->code, bytes_of(text), text->end, from, options, peer->data, peer->limits);
    if (set < 0)
        return set == PCRE2_ERROR_NOMATCH ? PEER_NO_MATCH : PEER_GAVE_UP;
    read_offsets(peer->groups, peer->group_count, pcre2_get_ovector_pointer(peer->data),
                 (size_t)set);
    return PEER_MATCH;
}

static Outcome match_oniguruma(Peer *peer, const Text *text, Pos at, OnigOptionType options) {
    const uint8_t *bytes = bytes_of(text);
    const int length =
        onig_match(peer->onig, bytes, bytes + text->end, bytes + at, peer->found, options);
    if (length < 0)
        return length == ONIG_MISMATCH ? PEER_NO_MATCH : PEER_GAVE_UP;
    for (size_t i = 0; i < peer->group_count; i++) {
        peer->groups[i] = UNASSIGNED;
        if (peer->found->beg[i] >= 0)
            peer->groups[i] = (Span){(Pos)peer->found->beg[i], (Pos)peer->found->end[i]};
    }
    return PEER_MATCH;
}

/* Position by position, since Oniguruma can forbid empty matches only for a whole call. */
static Outcome search_oniguruma(Peer *peer, const Text *text, Pos from, bool after_empty) {
    for (Pos at = from;; at = text_next(text, at)) {
        const bool must_read = after_empty && at == from;
        const Outcome outcome = match_oniguruma(
            peer, text, at, must_read ? ONIG_OPTION_FIND_NOT_EMPTY : ONIG_OPTION_NONE);
        if (outcome != PEER_NO_MATCH || at == text->end)
            return outcome;
    }
}

bool peer_pick(Peer *peer, Pick pick, const Text *text, const Variables *variables,
               PeerMappings *out) {
    Pos from = 0;
    bool after_empty = false;
    for (;;) {
        const Outcome outcome = peer->dialect == DIALECT_PCRE
                                    ? search_pcre2(peer, text, from, after_empty)
                                    : search_oniguruma(peer, text, from, after_empty);
        if (outcome != PEER_MATCH)
            return outcome == PEER_NO_MATCH;
        PUSH(*out, spans_of_groups(peer, peer->groups, variables));
        if (pick == PICK_FIRST)
            return true;
        from = peer->groups[0].end;
        after_empty = peer->groups[0].start == from;
    }
}

/* ---- All the ways ---- */

/* A callout must not allocate, since that may fail; so the room is made beforehand. */
typedef struct {
    Span *groups;
    size_t group_count, count;
} Ways;

static int note_way(pcre2_callout_block *block, void *data) {
    Ways *ways = data;
    if (ways->count == MOST_WAYS)
        return PCRE2_ERROR_CALLOUT;
    Span *groups = ways->groups + ways->count++ * ways->group_count;
    read_offsets(groups, ways->group_count, block->offset_vector, block->capture_top);
    groups[0] = (Span){block->start_match, block->current_position};
    return 0;
}

bool peer_all_ways(Peer *peer, bool whole, const Text *text, const Variables *variables,
                   PeerMappings *out) {
    INVARIANT(peer->dialect == DIALECT_PCRE);
    const Scratch scratch = scratch_begin();
    Peer *all = peer_new(DIALECT_PCRE,
                         textf(whole ? "\\A(?:%s)\\z(?C1)(*F)" : "(?:%s)(?C1)(*F)", peer->regex));
    INVARIANT(all != NULL);
    Ways ways = {.group_count = all->group_count};
    ways.groups = reallocate(NULL, 0, MOST_WAYS * ways.group_count * sizeof(Span));
    pcre2_set_callout(all->limits, note_way, &ways);
    const Outcome outcome = search_pcre2(all, text, 0, false);
    region_enter(scratch.outer);
    for (size_t i = 0; i < ways.count; i++)
        PUSH(*out, spans_of_groups(all, ways.groups + i * ways.group_count, variables));
    scratch_end(scratch);
    return outcome == PEER_NO_MATCH;
}

/* ---- Random regexes ---- */

#define ANY_OF(choices) ((choices)[below((int)COUNT_OF(choices))])

static const char *random_letters(void) {
    static const char *const choices[] = {"a", "a",  "a",    "b",    "b",   "c",   "é",  " ",
                                          ".", "ab", "[ab]", "[^a]", "\\w", "\\s", "\\n"};
    return ANY_OF(choices);
}

static const char *random_anchor(void) {
    static const char *const choices[] = {"^", "$", "\\b", "\\B", "\\A", "\\z", "\\Z"};
    return ANY_OF(choices);
}

static const char *random_quantifier(void) {
    static const char *const choices[] = {
        "*",  "*",   "+",     "+",     "?",     "*?",    "+?",   "??",   "*+",     "++",
        "?+", "{2}", "{0,2}", "{1,2}", "{2,3}", "{1,3}", "{2,}", "{3,}", "{1,2}?", "{2,}?"};
    return ANY_OF(choices);
}

/* Of one length, as both engines want it in a look-behind, and without captures. */
static const char *random_fixed(int depth) {
    static const char *const looks[] = {"(?<=", "(?<!", "(?>"};
    switch (depth <= 0 ? 0 : below(8)) {
    case 1:
    case 2:
        return textf("%s%s", random_fixed(depth - 1), random_fixed(depth - 1));
    case 3:
        return textf("%s%s", random_anchor(), random_fixed(depth - 1));
    case 4:
        return textf("%s%s", random_fixed(depth - 1), random_anchor());
    case 5:
        return textf("%s%s)%s", ANY_OF(looks), random_fixed(depth - 1), random_letters());
    case 6:
        return textf("%s(?%c%s%s%s)", random_fixed(depth - 1), below(2) == 0 ? '=' : '!',
                     below(2) == 0 ? ".*" : "", random_fixed(depth - 1), below(2) == 0 ? "+" : "");
    default:
        return random_letters();
    }
}

static const char *random_look_behind(int depth) {
    const char *body = random_fixed(depth);
    if (below(3) == 0)
        body = textf("%s|%s", body, below(3) == 0 ? "^" : random_fixed(depth));
    return textf("(?<%c%s)", below(2) == 0 ? '=' : '!', body);
}

const char *random_real_regex(int depth) {
    static const char *const looks[] = {"(?=", "(?=", "(?!"};
    static const char *const groups[] = {"(", "(", "(?:"};
    if (depth <= 0)
        return below(8) == 0 ? "" : random_letters();
    switch (below(16)) {
    case 0:
        return random_anchor();
    case 1:
    case 2:
        return textf("%s%s|%s)", ANY_OF(groups), random_real_regex(depth - 1),
                     random_real_regex(depth - 1));
    case 3:
    case 4:
    case 5:
        return textf("%s%s)%s", ANY_OF(groups), random_real_regex(depth - 1), random_quantifier());
    case 6:
        return textf("%s%s|%s)%s", ANY_OF(groups), random_real_regex(depth - 2),
                     random_real_regex(depth - 2), random_quantifier());
    case 7:
        return textf("%s%s", random_letters(), random_quantifier());
    case 8:
        return textf("(%s)", random_real_regex(depth - 1));
    case 9:
        return textf("(?>%s)", random_real_regex(depth - 1));
    case 10:
        return textf("%s%s)", ANY_OF(looks), random_real_regex(depth - 1));
    case 11:
        return random_look_behind(MIN(depth - 1, 2));
    default:
        return textf("%s%s", random_real_regex(depth - 1), random_real_regex(depth - 1));
    }
}

const char *random_subject(int longest) {
    static const char *const letters[] = {"a", "a", "a", "a", "b", "b", "b", "c", "é", " ", "\n"};
    Buffer subject = {0};
    for (int left = below(longest + 1); left > 0; left--)
        put(&subject, ANY_OF(letters));
    return buffer_text(&subject);
}
