/* Each look-up in the table needs the result of the last one, so a processor that follows it spends
 * most of its time waiting. Four lanes through four parts of the text take hardly longer than one.
 *
 * Only the first lane knows its configuration. The others guess that theirs is the same. Afterwards
 * the true course goes on from the end of each part into the next, side by side with a replay of
 * the guess, until the two are in the same configuration. The table is deterministic, so from there
 * on the lane was right. Most automata forget where they began within a word or a line. This is the
 * speculation of Mytkowicz, Musuvathi and Schulte (2014), with a single guess. */
#include "engine/lanes.h"

typedef struct {
    Caches *caches;
    size_t lane_bytes;
    Course lanes[LANES]; /* they are always equally far from their origins */
    size_t slow_bytes;
} Race;

/* Moves all lanes on by whole bursts, for as long as the table has their cells. */
static void run_bursts(Race *race) {
    const Cell *const *columns = race->caches->table.columns;
    const size_t length = race->lane_bytes;
    Course *lanes = race->lanes;
    for (size_t done = (size_t)(lanes->at - lanes->origin); done < length; done += LANE_BURST) {
        const uint8_t *bytes = lanes->at;
        size_t configs[LANES];
        Cell *ends[LANES];
#pragma GCC unroll 4
        for (size_t k = 0; k < LANES; k++) {
            configs[k] = lanes[k].config;
            ends[k] = lanes[k].agenda_end;
        }
#pragma GCC unroll 16
        for (size_t i = 0; i < LANE_BURST; i++) {
#pragma GCC unroll 4
            for (size_t k = 0; k < LANES; k++) {
                const Cell cell = look_up(columns, configs[k], bytes[k * length + i]);
                configs[k] = (uint32_t)cell;
                ends[k] = agenda_add(ends[k], cell, done + i);
            }
        }
#pragma GCC unroll 4
        for (size_t k = 0; k < LANES; k++)
            if (configs[k] == NO_CONFIG)
                return;
#pragma GCC unroll 4
        for (size_t k = 0; k < LANES; k++) {
            lanes[k].at += LANE_BURST;
            lanes[k].config = (Config)configs[k];
            lanes[k].agenda_end = ends[k];
        }
    }
}

static bool has_arrived(const Race *race, const Course *lane) {
    return lane->at == lane->origin + race->lane_bytes;
}

/* Ends early if a cell cannot be filled. */
static void run_lanes(void *data) {
    Race *race = data;
    for (run_bursts(race); !has_arrived(race, race->lanes); run_bursts(race)) {
        race->slow_bytes += (size_t)LANES * LANE_BURST;
        for (Course *lane = race->lanes; lane < race->lanes + LANES; lane++)
            if (!course_follow(lane, race->caches, lane->at + LANE_BURST, 0))
                return;
    }
}

/* The course is on the lane's way, and takes the rest of that as its own. */
static void join_lane(Course *course, const Course *lane, const Cell *agenda) {
    const size_t passed = (size_t)(course->at - lane->origin);
    while (agenda < lane->agenda_end && cell_place(*agenda) < passed)
        agenda++;
    const Cell shift = (Cell)(lane->origin - course->origin) << CELL_PLACE_SHIFT;
    const size_t count = (size_t)(lane->agenda_end - agenda);
    Cell *const copy = course->agenda_end;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++)
        copy[i] = agenda[i] + shift;
    *course = (Course){course->origin, lane->at, lane->config, copy + count};
}

/* Follows the course from a lane's origin until it meets the guess that the lane began with, or
 * reaches the lane's end. False if it is stuck before. */
static bool catch_up(Race *race, Course *course, const Course *lane, Config guess) {
    Caches *caches = race->caches;
    const ConfigTable *table = &caches->table;
    Course way = *course;
    bool goes_on = true;
    while (goes_on && way.config != guess && way.at < lane->at) {
        const Config guessed = cell_next(look_up(table->columns, guess, *way.at));
        guess = guessed != NO_CONFIG
                    ? guessed
                    : cell_next(table_cell(table, guess, table_column(table, way.at)));
        goes_on = course_follow(&way, caches, way.at + 1, 0);
    }
    race->slow_bytes += (size_t)(way.at - course->at);
    *course = way;
    return goes_on;
}

size_t lanes_follow(Course *course, Caches *caches, size_t lane_bytes, Cell *room) {
    INVARIANT(lane_bytes % LANE_BURST == 0);
    const Config guess = course->config;
    Race race = {.caches = caches, .lane_bytes = lane_bytes};
    for (size_t k = 0; k < LANES; k++) {
        const uint8_t *origin = course->at + k * lane_bytes;
        race.lanes[k] = (Course){origin, origin, guess, room + k * lane_bytes};
    }
    /* A wrong guess may make determinising hopeless where the true course does not. */
    (void)attempt(run_lanes, &race);
    for (size_t k = 0; k < LANES; k++) {
        const Course *lane = &race.lanes[k];
        if (!catch_up(&race, course, lane, guess))
            break;
        if (course->at < lane->at)
            join_lane(course, lane, room + k * lane_bytes);
        if (!has_arrived(&race, lane))
            break;
    }
    return race.slow_bytes;
}

/* From the end: a program is needed if it emits, or if the next one is needed and reads registers.
 * There is no branch, as a processor could not foresee it. */
Cell *agenda_prune(const Cell *begin, Cell *end) {
    Cell *kept = end;
    size_t is_needed = 1;
    for (const Cell *each = end; each > begin;) {
        const Cell cell = *--each;
        is_needed |= cell / CELL_EMITS & 1;
        kept[-1] = cell;
        kept -= is_needed;
        is_needed &= ~(cell / CELL_FRESH);
    }
    return kept;
}
