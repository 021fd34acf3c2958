/* A mapping can come again only if none of its spans starts before the end of its match. That
 * leaves the empty mapping, empty spans at the end of a match, and what look-aheads capture. Only
 * those are remembered, and only until the search has passed them. */
#include "winner/projection.h"

enum { FEW_MAPPINGS = 64 };

struct Projection {
    uint32_t count; /* of the variables that are kept */
    Var *sources;   /* for each of them, its place among all */
    Span *mapping;
    bool gave_empty;
    Region *region; /* of `given`; or NULL */
    Interner given;
    Pos latest;        /* no mapping in it starts after this */
    uint32_t sweep_at; /* the size at which those that have been passed are dropped */
};

Projection *projection_new(const Variables *all, const Variables *kept) {
    Projection *projection = NEW(Projection);
    projection->count = variables_count(kept);
    projection->sources = NEW_ARRAY(Var, projection->count);
    for (Var var = 0; var < projection->count; var++)
        projection->sources[var] = variables_find(all, variable_name(kept, var));
    projection->mapping = mapping_new(kept);
    return projection;
}

void projection_clear(Projection *projection) {
    region_release(projection->region);
    *projection = (Projection){
        .count = projection->count, .sources = projection->sources, .mapping = projection->mapping};
}

/* NO_POS for the empty mapping. */
static Pos first_start(const Projection *projection, const Span *mapping) {
    Pos first = NO_POS;
    for (Var var = 0; var < projection->count; var++)
        first = MIN(first, mapping[var].start);
    return first;
}

static size_t mapping_size(const Projection *projection) {
    return projection->count * sizeof(Span);
}

static void drop_passed(Projection *projection, Pos horizon) {
    Region *region = region_child();
    Region *outer = region_enter(region);
    Interner kept = {0};
    for (uint32_t id = 0; id < interner_count(&projection->given); id++) {
        const Span *mapping = interner_key(&projection->given, id);
        if (first_start(projection, mapping) >= horizon)
            intern(&kept, mapping, mapping_size(projection));
    }
    region_enter(outer);
    region_release(projection->region);
    projection->region = region;
    projection->given = kept;
    projection->sweep_at = 2 * interner_count(&kept) + FEW_MAPPINGS;
}

static void remember(Projection *projection, Pos start, Pos horizon) {
    if (interner_count(&projection->given) >= projection->sweep_at)
        drop_passed(projection, horizon);
    Region *outer = region_enter(projection->region);
    intern(&projection->given, projection->mapping, mapping_size(projection));
    region_enter(outer);
    projection->latest = MAX(projection->latest, start);
}

static bool remembers_from(const Projection *projection, Pos position) {
    return projection->region != NULL && position <= projection->latest;
}

const Span *projection_apply(Projection *projection, const Span *mapping, Pos horizon) {
    for (Var var = 0; var < projection->count; var++)
        projection->mapping[var] = mapping[projection->sources[var]];
    const Pos start = first_start(projection, projection->mapping);
    if (start == NO_POS) {
        if (projection->gave_empty)
            return NULL;
        projection->gave_empty = true;
        return projection->mapping;
    }
    if (remembers_from(projection, start) &&
        interner_find(&projection->given, projection->mapping, mapping_size(projection)) != NO_ID)
        return NULL;
    if (start >= horizon)
        remember(projection, start, horizon);
    return projection->mapping;
}

bool projection_describe(const Projection *projection, Pos horizon, Ids *out) {
    PUSH(*out, projection->gave_empty);
    return !remembers_from(projection, horizon);
}
