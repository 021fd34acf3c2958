/* Drawing mappings uniformly while counting them.
 *
 * The idea. As in tally.h, each register knows the size of its set. Suppose that it also held one
 * member of that set, drawn uniformly. Extending a set extends that member. Where sets of a and
 * b members are united, we take the second's with probability b / (a + b), and so again have a
 * uniform member of the union. The results are one more such set. This is reservoir sampling
 * (Vitter 1985), with whole sets arriving in place of single items.
 *
 * For n draws there are n *slots*, and each makes its own choices. A member for each slot in each
 * register would make every instruction n times as costly. So a register holds one node of a graph.
 * A node extends all members of an earlier node, or it is a choice, with a bit for each slot that
 * tells from which of two nodes that takes its member. Most unions add a small set to a large one.
 * Then no slot takes the new set, and no node is made.
 *
 * Example. For .* x{.*} .* the register of the open spans gains one start at each letter. At the
 * thousandth letter each slot takes it with probability 1/1000.
 *
 * Only the ratios of sizes matter, so they are kept to the 53 bits of a double and not exactly.
 *
 * A collector passes the slots that are in use down from the registers, and keeps only the nodes
 * that some slot reaches. So memory does not grow with the document. */
#include "engine/reservoir.h"

#include "base/bits.h"
#include "engine/list_walk.h"
#include "text/bytes.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* NO_NODE has the empty mapping in every slot. A node comes after those that it refers to. */
typedef struct {
    uint32_t earlier;
    uint32_t other; /* of a choice: the node that the slots in its mask take; otherwise NO_ID */
    union {
        Event event;
        size_t mask; /* where its words begin among `masks` */
    };
} DrawnNode;

/* No operation: it dates a result, so that even an empty mapping has a line. */
enum { EMITTED = UINT16_MAX };
/* Below this probability it pays to jump from one slot that may be taken to the next. */
#define RARELY 0x1p-16

/* `leading` times SCALE to the power of `scales`. A double alone would end at 2¹⁰²⁴. */
typedef struct {
    double leading; /* below SCALE, and at least 1 unless the size is 0 */
    size_t scales;
} SetSize;

enum { SCALE_BITS = 256 };
#define SCALE 0x1p256

typedef struct {
    uint32_t node;
    SetSize size;
} DrawnSet;

struct Reservoir {
    Region *region;
    Random *random;
    size_t words; /* of a set of slots */
    VEC(DrawnNode) nodes;
    VEC(Bits) masks;
    size_t collect_at;
    VEC(DrawnSet) registers;
    DrawnSet results;
    uint64_t slots_to_pass; /* before the next that is looked at in a rare choice */
};

/* ---- Sizes ---- */

/* The leading part that a size has among those of more scales. */
static inline double scaled_to(SetSize size, size_t scales) {
    if (size.scales == scales)
        return size.leading;
    return size.scales + 1 == scales ? size.leading / SCALE : 0;
}

static inline SetSize sum_of(SetSize left, SetSize right) {
    const size_t scales = MAX(left.scales, right.scales);
    const double leading = scaled_to(left, scales) + scaled_to(right, scales);
    return leading < SCALE ? (SetSize){leading, scales} : (SetSize){leading / SCALE, scales + 1};
}

static Natural natural_of(SetSize size) {
    const double limb_base = ldexp(1, GMP_NUMB_BITS);
    Natural number = {0};
    for (size_t i = 0; i < size.scales * (SCALE_BITS / GMP_NUMB_BITS); i++)
        PUSH(number, 0);
    double rest = size.leading;
    while (rest >= 1) {
        PUSH(number, (mp_limb_t)fmod(rest, limb_base));
        rest = floor(rest / limb_base);
    }
    return number;
}

/* ---- Choosing ---- */

static size_t slot_count(const Reservoir *reservoir) {
    return reservoir->words * sizeof(Bits) * CHAR_BIT;
}

/* Of slots that are each looked at with probability RARELY, the number before the first that is. */
static uint64_t random_gap(Random *random) {
    return (uint64_t)(log(random_fraction(random)) / log1p(-RARELY));
}

/* Fills a mask in which each slot is set with this probability. False if none is. */
static bool draw_mask(Reservoir *reservoir, double probability, Bits *mask) {
    const size_t slots = slot_count(reservoir);
    Bits any = 0;
    if (probability >= RARELY) {
        for (size_t i = 0; i < reservoir->words; i++) {
            mask[i] = random_bits(reservoir->random, probability);
            any |= mask[i];
        }
        return any != 0;
    }
    for (; reservoir->slots_to_pass < slots;
         reservoir->slots_to_pass += 1 + random_gap(reservoir->random)) {
        if (random_fraction(reservoir->random) * RARELY > probability)
            continue;
        if (any == 0)
            memset(mask, 0, reservoir->words * sizeof *mask);
        bits_add(mask, (size_t)reservoir->slots_to_pass);
        any = 1;
    }
    reservoir->slots_to_pass -= slots;
    return any != 0;
}

static inline uint32_t add_node(Reservoir *reservoir, DrawnNode node) {
    PUSH(reservoir->nodes, node);
    return (uint32_t)reservoir->nodes.count - 1;
}

static inline uint32_t extended(Reservoir *reservoir, uint32_t earlier, Pos position, uint16_t op) {
    return add_node(reservoir, (DrawnNode){earlier, NO_ID, .event = event_new(position, op)});
}

/* Adds a set to the size of another, and says whether any slot takes its member from the new one.
 * Their mask is then the next among `masks`. */
static inline bool any_slot_takes(Reservoir *reservoir, SetSize *whole, SetSize part) {
    *whole = sum_of(*whole, part);
    const double leading = scaled_to(part, whole->scales);
    if (leading < RARELY * whole->leading && reservoir->slots_to_pass >= slot_count(reservoir)) {
        reservoir->slots_to_pass -= slot_count(reservoir); /* as draw_mask() would, but sooner */
        return false;
    }
    RESERVE(reservoir->masks, reservoir->masks.count + reservoir->words);
    return draw_mask(reservoir, leading / whole->leading,
                     reservoir->masks.at + reservoir->masks.count);
}

static uint32_t chosen(Reservoir *reservoir, uint32_t earlier, uint32_t other) {
    const size_t mask = reservoir->masks.count;
    reservoir->masks.count += reservoir->words;
    return add_node(reservoir, (DrawnNode){earlier, other, .mask = mask});
}

/* ---- Collecting ---- */

static bool is_choice(const DrawnNode *node) {
    return node->other != NO_ID;
}

/* For each node, the slots that reach it, in a set of `words` words. */
static Bits *slots_reaching(const Reservoir *reservoir) {
    const size_t words = reservoir->words;
    Bits *reaching = NEW_ARRAY(Bits, reservoir->nodes.count * words);
    memset(reaching + reservoir->results.node * words, 0xFF, words * sizeof(Bits));
    EACH (set, reservoir->registers)
        memset(reaching + set->node * words, 0xFF, words * sizeof(Bits));
    for (size_t index = reservoir->nodes.count; index-- > 1;) {
        const DrawnNode *node = &reservoir->nodes.at[index];
        for (size_t i = 0; i < words; i++) {
            const Bits slots = reaching[index * words + i];
            const Bits taking = is_choice(node) ? reservoir->masks.at[node->mask + i] : 0;
            reaching[node->earlier * words + i] |= slots & ~taking;
            if (is_choice(node))
                reaching[node->other * words + i] |= slots & taking;
        }
    }
    return reaching;
}

/* Which ways out of a node the slots that reach it take. */
typedef struct {
    bool earlier, other;
} Ways;

static Ways ways_taken(const Reservoir *reservoir, const DrawnNode *node, const Bits *slots) {
    Ways ways = {false, false};
    for (size_t i = 0; i < reservoir->words; i++) {
        const Bits taking = is_choice(node) ? reservoir->masks.at[node->mask + i] : 0;
        ways.earlier = ways.earlier || (slots[i] & ~taking) != 0;
        ways.other = ways.other || (slots[i] & taking) != 0;
    }
    return ways;
}

/* Nodes and masks only move down, so this works in place. A choice that is one no more goes. */
static void collect(Reservoir *reservoir) {
    enum { WORDS_BETWEEN_COLLECTIONS = 16384 };
    const size_t words = reservoir->words;
    const Scratch scratch = scratch_begin();
    const Bits *reaching = slots_reaching(reservoir);
    uint32_t *moved = NEW_ARRAY(uint32_t, reservoir->nodes.count);
    size_t kept = 1;
    reservoir->masks.count = 0;
    for (size_t index = 1; index < reservoir->nodes.count; index++) {
        DrawnNode node = reservoir->nodes.at[index];
        const Ways ways = ways_taken(reservoir, &node, reaching + index * words);
        if (!ways.earlier || (is_choice(&node) && !ways.other)) {
            moved[index] = moved[ways.other ? node.other : node.earlier];
            continue;
        }
        node.earlier = moved[node.earlier];
        if (is_choice(&node)) {
            node.other = moved[node.other];
            memmove(reservoir->masks.at + reservoir->masks.count, reservoir->masks.at + node.mask,
                    words * sizeof(Bits));
            node.mask = reservoir->masks.count;
            reservoir->masks.count += words;
        }
        moved[index] = (uint32_t)kept;
        reservoir->nodes.at[kept++] = node;
    }
    EACH (set, reservoir->registers)
        set->node = moved[set->node];
    reservoir->results.node = moved[reservoir->results.node];
    reservoir->nodes.count = kept;
    reservoir->collect_at =
        2 * kept + MIN(current_tuning()->collect_nodes, WORDS_BETWEEN_COLLECTIONS / words);
    scratch_end(scratch);
}

/* ---- Programs ---- */

void reservoir_reserve(Reservoir *reservoir, size_t register_count) {
    Region *outer = region_enter(reservoir->region);
    while (reservoir->registers.count < register_count)
        PUSH(reservoir->registers, {NO_NODE, {0, 0}});
    region_enter(outer);
}

void reservoir_execute(Reservoir *reservoir, const Instruction *code, size_t length, Pos position) {
    Region *outer = region_enter(reservoir->region);
    if (reservoir->nodes.count >= reservoir->collect_at)
        collect(reservoir);
    DrawnSet *results = &reservoir->results;
    for (const Instruction *end = code + length; code < end; code++) {
        const DrawnSet source = reservoir->registers.at[code->source];
        DrawnSet *target = &reservoir->registers.at[code->target];
        if (code->verb == DO_EXTEND) {
            *target = (DrawnSet){extended(reservoir, source.node, position, code->op), source.size};
        } else if (code->verb == DO_MOVE) {
            *target = source;
        } else if (code->verb == DO_APPEND) {
            if (any_slot_takes(reservoir, &target->size, source.size))
                target->node = chosen(reservoir, target->node, source.node);
        } else if (any_slot_takes(reservoir, &results->size, source.size)) {
            const uint32_t dated = extended(reservoir, source.node, position, EMITTED);
            results->node = chosen(reservoir, results->node, dated);
        }
    }
    region_enter(outer);
}

/* ---- The rows ---- */

typedef VEC(Event) Events;

/* From the last to the first. */
static Events events_of(const Reservoir *reservoir, size_t slot) {
    Events events = {0};
    for (uint32_t index = reservoir->results.node; index != NO_NODE;) {
        const DrawnNode *node = &reservoir->nodes.at[index];
        const bool takes_other =
            is_choice(node) && bits_has(reservoir->masks.at + node->mask, slot);
        if (!is_choice(node))
            PUSH(events, node->event);
        index = takes_other ? node->other : node->earlier;
    }
    return events;
}

static Mapping mapping_of_events(const Plan *plan, const Variables *variables, Events *events) {
    if (plan->brackets != NULL) {
        ListBuilder lists = list_builder_new(variables);
        while (events->count > 1)
            apply_bracket(&lists, plan->brackets, POP(*events));
        return list_builder_finish(&lists);
    }
    Span *spans = mapping_new(plan->automaton->variables);
    while (events->count > 1) {
        const Event event = POP(*events);
        const Op op = event_op(event);
        mapping_apply(spans, op, event_position(event) - plan->delays[op]);
    }
    return mapping_of(spans);
}

static int compare_origins(const void *left, const void *right, const void *data) {
    const Row *rows = data;
    return COMPARE(rows[*(const size_t *)left].origin, rows[*(const size_t *)right].origin);
}

/* Each row has some position of its line as its origin. This reads the document once for all. */
static void find_lines(Row *rows, size_t count, const Text *document) {
    size_t *order = NEW_ARRAY(size_t, count);
    for (size_t i = 0; i < count; i++)
        order[i] = i;
    sort(order, count, sizeof *order, compare_origins, rows);
    Row last = {.line = 1, .origin = 0};
    Pos counted = 0;
    for (size_t i = 0; i < count; i++) {
        Row *row = &rows[order[i]];
        const Pos position = row->origin;
        const uint64_t newlines =
            bytes_count_newlines(text_at(document, counted), (size_t)(position - counted));
        last.line += newlines;
        if (newlines > 0)
            for (last.origin = position; *text_at(document, last.origin - 1) != '\n';)
                last.origin--;
        counted = position;
        row->line = last.line;
        row->origin = last.origin;
    }
}

Reservoir *reservoir_new(const Draw *draw) {
    Reservoir *reservoir = NEW(Reservoir);
    *reservoir = (Reservoir){.region = region_current(),
                             .random = draw->random,
                             .words = bits_words(draw->wanted),
                             .slots_to_pass = random_gap(draw->random)};
    PUSH(reservoir->nodes, {NO_NODE, NO_ID, {0}});
    PUSH(reservoir->registers, {NO_NODE, {1, 0}}); /* the unit register */
    return reservoir;
}

void reservoir_give_rows(const Reservoir *reservoir, const Plan *plan, const Variables *variables,
                         bool lines, Draw *draw) {
    draw->total = natural_of(reservoir->results.size);
    for (size_t slot = 0; slot < draw->wanted && !natural_is_zero(&draw->total); slot++) {
        Events events = events_of(reservoir, slot);
        INVARIANT(events.count > 0 && (uint16_t)event_op(events.at[0]) == EMITTED);
        PUSH(draw->rows, {.text = draw->document,
                          .mapping = mapping_of_events(plan, variables, &events),
                          .origin = lines ? event_position(events.at[0]) : 0});
    }
    if (lines)
        find_lines(draw->rows.at, draw->rows.count, draw->document);
}
