/* In the deterministic automaton of a search, each state of the word sought has an arrow back for
 * the case that the next letter is wrong. Those arrows drown the word. But they all say the same:
 * "do as the state at which the search waits". That state is the home, and its moves make the
 * legend.
 *
 * For a search for "Sel", with the home 0:
 *
 *     0:  S → 1   [^S] → 0
 *     1:  S → 1   [^Se] → 0   e → 2
 *     2:  S → 1   [^Sl] → 0   l → 3
 *
 * All arrows of 1 and 2 but e → 2 and l → 3 agree with the home's, so "otherwise: S → 1, else → 0"
 * stands for them. This is the failure function of Knuth, Morris and Pratt where it is trivial. The
 * sink of a complete automaton is a home too, with the legend "otherwise → sink".
 *
 * The legend speaks of every letter that the home reads and that a state has no drawn arrow for. So
 * a state may follow it only if it has a transition on all of those letters, and only one. */
#include "picture/fallback.h"

#include "base/interner.h"
#include "picture/backbone.h"
#include "picture/tex.h"
#include "text/spelling.h"

#include <stdlib.h>
#include <string.h>

enum {
    FEWEST_SAVED = 5, /* a legend for fewer arrows is harder to read than they are */
    MOST_MOVES = 6,   /* of a home */
    MOST_LINES = 4,
    MOST_EDGES = 20000, /* no picture has more */
};

typedef struct {
    Diagram *diagram;
    const CharSet *const *letters;
    const Ids *leaving;
    bool *needed;          /* for each edge: it is how the start first reaches a state */
    const CharSet **reads; /* for each node, its letters; NULL if it has a choice on one */
    bool *settled;         /* for each node: it is a home, or follows one */
} Summary;

const char *letters_label(const CharSet *letters) {
    enum { MOST_LISTED = 3 };
    Names listed = {0};
    for (size_t i = 0; i < letters->count; i++)
        for (Letter letter = letters->ranges[i].first; letter <= letters->ranges[i].last;
             letter++) {
            if (listed.count == MOST_LISTED || !is_letter_or_digit(letter))
                return charset_label(letters);
            PUSH(listed, textf("%c", (char)letter));
        }
    return text_join(listed.at, listed.count, ", ");
}

/* Whether the arrow does nothing but read one letter of its set: no word, and no other label. */
static bool is_plain(const Summary *summary, uint32_t edge) {
    const CharSet *letters = summary->letters[edge];
    return letters->count > 0 &&
           text_equal(summary->diagram->edges.at[edge].label, letters_label(letters));
}

static const CharSet *letters_read(const Summary *summary, uint32_t node) {
    const CharSet *all = charset_none();
    EACH (edge, summary->leaving[node]) {
        if (charset_overlaps(all, summary->letters[*edge]))
            return NULL;
        all = charset_union(all, summary->letters[*edge]);
    }
    return all;
}

static bool is_subset(const CharSet *part, const CharSet *whole) {
    return charset_difference(part, whole)->count == 0;
}

static bool is_sink(const Summary *summary, uint32_t node) {
    const Ids *edges = &summary->leaving[node];
    return !summary->diagram->nodes.at[node].final && edges->count == 1 &&
           summary->diagram->edges.at[edges->at[0]].to == node;
}

static void find_needed(const Summary *summary) {
    const EdgeRole *roles = edge_roles(summary->diagram, true);
    for (uint32_t edge = 0; edge < summary->diagram->edges.count; edge++)
        summary->needed[edge] = is_backbone(roles[edge]);
}

/* The home's arrows that read letters; none if it cannot be a home. */
static Ids moves_of(const Summary *summary, uint32_t home) {
    Ids moves = {0};
    EACH (edge, summary->leaving[home])
        if (is_plain(summary, *edge))
            PUSH(moves, *edge);
        else if (summary->letters[*edge]->count > 0)
            return (Ids){0};
    if (summary->settled[home] || summary->reads[home] == NULL || moves.count > MOST_MOVES)
        return (Ids){0};
    return moves;
}

static bool agrees(const Summary *summary, uint32_t edge, const Ids *moves) {
    const DiagramEdge *edges = summary->diagram->edges.at;
    for (size_t i = 0; i < moves->count; i++)
        if (edges[moves->at[i]].to == edges[edge].to)
            return is_plain(summary, edge) &&
                   is_subset(summary->letters[edge], summary->letters[moves->at[i]]);
    return false;
}

/* The edges that a legend of this home's moves would imply, in order of their states. */
static Ids implied_by(const Summary *summary, uint32_t home) {
    const Ids moves = moves_of(summary, home);
    Ids implied = {0};
    for (uint32_t node = 0; moves.count > 0 && node < summary->diagram->nodes.count; node++) {
        if (node == home || summary->settled[node] || summary->reads[node] == NULL ||
            !is_subset(summary->reads[home], summary->reads[node]))
            continue;
        EACH (edge, summary->leaving[node])
            if (!summary->needed[*edge] && agrees(summary, *edge, &moves))
                PUSH(implied, *edge);
    }
    return implied;
}

/* A home waits, so it has a loop; of such states, those that many arrows lead to are worth a look.
 */
static Ids possible_homes(const Summary *summary) {
    enum { MOST_HOMES = 32 };
    const Diagram *diagram = summary->diagram;
    size_t *arrivals = NEW_ARRAY(size_t, diagram->nodes.count);
    for (size_t i = 0; i < diagram->edges.count; i++)
        arrivals[diagram->edges.at[i].to]++;
    Ids homes = {0};
    for (size_t i = 0; i < diagram->edges.count && homes.count < MOST_HOMES; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        if (edge->from == edge->to && arrivals[edge->to] > 2)
            PUSH(homes, edge->to);
    }
    return homes;
}

/* Whether the node reads every letter that any node does, so that those are the alphabet. */
static bool reads_whole_alphabet(const Summary *summary, uint32_t node) {
    for (size_t edge = 0; edge < summary->diagram->edges.count; edge++)
        if (!is_subset(summary->letters[edge], summary->reads[node]))
            return false;
    return true;
}

/* The move that reads most of Unicode is "else". A sink's only move needs no letters at all. */
static const char *rule_text(const Summary *summary, uint32_t home) {
    const Diagram *diagram = summary->diagram;
    if (is_sink(summary, home) && reads_whole_alphabet(summary, home))
        return textf("otherwise → %s", diagram->nodes.at[home].label);
    const Ids moves = moves_of(summary, home);
    const bool reads_all = charset_is_all(summary->reads[home]);
    Names parts = {0};
    const char *last_part = NULL;
    EACH (move, moves) {
        const DiagramEdge *edge = &diagram->edges.at[*move];
        const char *target = diagram->nodes.at[edge->to].label;
        if (reads_all && charset_has(summary->letters[*move], LAST_LETTER))
            last_part = textf("else → %s", target);
        else
            PUSH(parts, textf("%s → %s", charset_label(summary->letters[*move]), target));
    }
    if (last_part != NULL)
        PUSH(parts, last_part);
    return textf("otherwise: %s", text_join(parts.at, parts.count, ", "));
}

/* Whether the second label is the first counted up by one: 7 and 8, q9 and q10, C and D. */
static bool labels_follow(const char *first, const char *second) {
    const size_t stem = strcspn(first, "0123456789");
    if (first[stem] == '\0')
        return stem == 1 && second[0] == first[0] + 1 && second[1] == '\0';
    return text_equal(second,
                      textf("%.*s%lu", (int)stem, first, strtoul(first + stem, NULL, 10) + 1));
}

/* "2–9, 12" */
static const char *states_listed(const Names *labels) {
    Names parts = {0};
    for (size_t first = 0, last = 0; first < labels->count; first = ++last) {
        while (last + 1 < labels->count && labels_follow(labels->at[last], labels->at[last + 1]))
            last++;
        if (last == first)
            PUSH(parts, labels->at[first]);
        else
            PUSH(parts, textf("%s%s%s", labels->at[first], last == first + 1 ? ", " : "–",
                              labels->at[last]));
    }
    return text_join(parts.at, parts.count, ", ");
}

static void add_line(const Summary *summary, uint32_t home, const Ids *implied) {
    Diagram *diagram = summary->diagram;
    const char *rule = rule_text(summary, home);
    Names followers = {0};
    for (size_t i = 0; i < implied->count; i++) {
        DiagramEdge *edge = &diagram->edges.at[implied->at[i]];
        edge->implied = true;
        if (!summary->settled[edge->from])
            PUSH(followers, diagram->nodes.at[edge->from].label);
        summary->settled[edge->from] = true;
    }
    summary->settled[home] = true;
    PUSH(diagram->legend, {rule, states_listed(&followers)});
}

void summarise_fallbacks(Diagram *diagram, const CharSet *const *letters) {
    if (diagram->edges.count <= FEWEST_SAVED || diagram->edges.count > MOST_EDGES)
        return;
    const Summary summary = {.diagram = diagram,
                             .letters = letters,
                             .leaving = edges_leaving(diagram),
                             .needed = NEW_ARRAY(bool, diagram->edges.count),
                             .reads = NEW_ARRAY(const CharSet *, diagram->nodes.count),
                             .settled = NEW_ARRAY(bool, diagram->nodes.count)};
    for (uint32_t node = 0; node < diagram->nodes.count; node++)
        summary.reads[node] = letters_read(&summary, node);
    find_needed(&summary);
    const Ids homes = possible_homes(&summary);
    while (diagram->legend.count < MOST_LINES) {
        uint32_t best_home = NO_ID;
        Ids best = {0};
        EACH (home, homes) {
            const Ids implied = implied_by(&summary, *home);
            if (implied.count > best.count) {
                best_home = *home;
                best = implied;
            }
        }
        if (best.count < FEWEST_SAVED)
            return;
        add_line(&summary, best_home, &best);
    }
}
