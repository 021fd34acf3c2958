/* What must be remembered of the text so far.
 *
 * Most tests that look back, such as \b, ^ and (?<![0-9]), see only the last letter. Letters that
 * none of them tells apart are of one *kind*, and the past keeps one example of the last letter's
 * kind.
 *
 * Any other look-behind holds where its body matches some text that ends here. We find that out as
 * a search does: the body is started at every position, and all its ways are followed at once. So
 * the past keeps *tracks*, the instructions of the body at which ways are waiting. A body may
 * itself look ahead or hold an atomic group. Then a way counts only if the text to come is right,
 * so each track has a condition.
 *
 * Example. For (?<=ab(?!cd)c) after "ab", one track waits before the (?!cd), with the condition
 * true. After "abc" it waits at the end of the body, with the condition that no d comes next. */
#include "condition/tables.h"

/* A value that is no letter, and not NO_LETTER either. */
#define FORGOTTEN (NO_LETTER - 1)
#define NO_TRACKS NO_ID

typedef struct {
    const Track *at;
    size_t count;
} TrackList;

/* What a past stands for. */
typedef struct {
    uint64_t look_behinds; /* those that are being followed, as in Needs */
    Letter last_letter;    /* an example of its kind; NO_LETTER at the start; or FORGOTTEN */
    uint32_t tracks;       /* a list, sorted by look-behind and then by address */
} Memory;

static uint32_t list_for(Conditions *conditions, const Tracks *tracks) {
    if (tracks->count == 0)
        return NO_TRACKS;
    return intern(&conditions->track_lists, tracks->at, tracks->count * sizeof(Track));
}

static TrackList tracks_of(const Conditions *conditions, uint32_t list) {
    if (list == NO_TRACKS)
        return (TrackList){NULL, 0};
    const Interner *lists = &conditions->track_lists;
    return (TrackList){interner_key(lists, list), lists->keys.at[list].size / sizeof(Track)};
}

static Memory memory_of(const Conditions *conditions, Past past) {
    if (past == NOTHING_REMEMBERED)
        return (Memory){0, FORGOTTEN, NO_TRACKS};
    return *(const Memory *)interner_key(&conditions->pasts, past - 1);
}

static Past past_for(Conditions *conditions, Memory memory) {
    if (memory.last_letter == FORGOTTEN) {
        INVARIANT(memory.look_behinds == 0);
        return NOTHING_REMEMBERED;
    }
    return (Past)(intern(&conditions->pasts, &memory, sizeof memory) + 1);
}

/* A look-behind's body starts anew at every position, and may begin with a test such as \b. */
static bool wants_last_letter(Needs needs) {
    return needs.last_letter || needs.look_behinds != 0;
}

/* ---- The last letter ---- */

/* The first letter that was met of those which no test tells from this one. NO_LETTER, the start of
 * the document, takes part: for \b alone it is like any letter that is not of a word. */
static Letter example_like(Conditions *conditions, Letter letter) {
    const uint32_t met = intern(&conditions->letters_met, &letter, sizeof letter);
    if (met == conditions->kind_of_letter_met.count) {
        Ids answers = {0};
        PUSH(answers, side_as_seen_by(conditions->assertions_looking_back, side_of(letter)));
        EACH (set, conditions->sets_looked_back_at)
            PUSH(answers, letter != NO_LETTER && charset_has(*set, letter));
        const uint32_t kind = intern_ids(&conditions->letter_kinds, &answers);
        if (kind == conditions->example_of_kind.count)
            PUSH(conditions->example_of_kind, letter);
        PUSH(conditions->kind_of_letter_met, kind);
    }
    return conditions->example_of_kind.at[conditions->kind_of_letter_met.at[met]];
}

Letter past_last_letter(const Conditions *conditions, Past past) {
    const Letter letter = memory_of(conditions, past).last_letter;
    INVARIANT(letter != FORGOTTEN);
    return letter;
}

/* ---- Following a look-behind over one letter ---- */

/* The ways of one body at one position. Its conditions are derivatives already. */
typedef struct {
    Conditions *conditions;
    uint32_t behind, program;
    Past past;
    Letter letter;
    Tracks here;   /* not dealt with yet, by rising address */
    Tracks onward; /* those that have read the letter, by rising address */
    Condition holds;
} Pursuit;

/* Ways that meet become one track, which counts if either does. */
static void add_track(Pursuit *pursuit, Tracks *tracks, Address address, Condition condition) {
    if (condition == BDD_FALSE)
        return;
    size_t place = tracks->count;
    while (place > 0 && tracks->at[place - 1].address > address)
        place--;
    if (place > 0 && tracks->at[place - 1].address == address) {
        Track *same = &tracks->at[place - 1];
        same->condition = bdd_or(&pursuit->conditions->bdds, same->condition, condition);
        return;
    }
    PUSH(*tracks, {0});
    for (size_t i = tracks->count - 1; i > place; i--)
        tracks->at[i] = tracks->at[i - 1];
    tracks->at[place] = (Track){pursuit->behind, address, condition};
}

static Condition derived(const Pursuit *pursuit, Condition condition) {
    return condition_after(pursuit->conditions, condition, pursuit->past, pursuit->letter);
}

/* Within an atomic group, the second branch counts only if the first does not get out of it. */
static Condition second_branch_counts(const Pursuit *pursuit, const Program *program,
                                      const Instruction *split) {
    const uint32_t depth = scope_of(program, split)->depth;
    if (depth == 0)
        return BDD_TRUE;
    const Condition first = gets_through(pursuit->conditions, pursuit->program, split->next, depth);
    return bdd_not(&pursuit->conditions->bdds, derived(pursuit, first));
}

static void follow_track(Pursuit *pursuit, Track track) {
    Conditions *conditions = pursuit->conditions;
    Bdds *bdds = &conditions->bdds;
    const Program *program = conditions->surveys.at[pursuit->program].program;
    const Instruction *instruction = program_at(program, track.address);
    switch (instruction->kind) {
    case DO_LETTERS:
        if (pursuit->letter != NO_LETTER && charset_has(instruction->letters, pursuit->letter))
            add_track(pursuit, &pursuit->onward, instruction->next, track.condition);
        return;
    case DO_SPLIT: {
        const Condition counts = second_branch_counts(pursuit, program, instruction);
        add_track(pursuit, &pursuit->here, instruction->next, track.condition);
        add_track(pursuit, &pursuit->here, instruction->other,
                  bdd_and(bdds, track.condition, counts));
        return;
    }
    case DO_ASSERT:
    case DO_PEEK:
    case DO_LOOK: {
        const Condition passes =
            derived(pursuit, condition_of_test(conditions, program, track.address));
        add_track(pursuit, &pursuit->here, instruction->next,
                  bdd_and(bdds, track.condition, passes));
        return;
    }
    case DO_END:
        pursuit->holds = bdd_or(bdds, pursuit->holds, track.condition);
        return;
    case DO_FAIL:
        return;
    default:
        add_track(pursuit, &pursuit->here, instruction->next, track.condition);
    }
}

static BehindStep behind_step(Conditions *conditions, uint32_t behind, Past past, Letter letter);

/* The ways that start at this position. Unless the body holds another long look-behind, they do not
 * depend on the tracks. So a body with many words is not walked again for every past. */
static void start_ways(Pursuit *pursuit, Memory memory, Address entry) {
    Conditions *conditions = pursuit->conditions;
    const bool is_nested = conditions->surveys.at[pursuit->program].look_behinds[entry] != 0;
    if (is_nested || memory.tracks == NO_TRACKS) {
        add_track(pursuit, &pursuit->here, entry, BDD_TRUE);
        return;
    }
    memory.tracks = NO_TRACKS;
    const BehindStep fresh =
        behind_step(conditions, pursuit->behind, past_for(conditions, memory), pursuit->letter);
    const TrackList onward = tracks_of(conditions, fresh.tracks);
    pursuit->holds = fresh.holds;
    for (size_t i = 0; i < onward.count; i++)
        PUSH(pursuit->onward, onward.at[i]);
}

/* Pursuits nest as look-behinds do, so each borrows its lists and gives them back. */
static Tracks borrow_list(Conditions *conditions) {
    Tracks list = conditions->spare_lists.count > 0 ? POP(conditions->spare_lists) : (Tracks){0};
    list.count = 0;
    return list;
}

static BehindStep pursue(Conditions *conditions, uint32_t behind, Past past, Letter letter) {
    const Behind look = conditions->behinds.at[behind];
    const Program *program = conditions->surveys.at[look.program].program;
    const Memory memory = memory_of(conditions, past);
    INVARIANT((memory.look_behinds & behind_bit(behind)) != 0);
    Pursuit pursuit = {conditions, behind, look.program, past, letter, .holds = BDD_FALSE};
    pursuit.here = borrow_list(conditions);
    pursuit.onward = borrow_list(conditions);
    const TrackList waiting = tracks_of(conditions, memory.tracks);
    for (size_t i = 0; i < waiting.count; i++)
        if (waiting.at[i].behind == behind)
            add_track(&pursuit, &pursuit.here, waiting.at[i].address,
                      derived(&pursuit, waiting.at[i].condition));
    start_ways(&pursuit, memory, program->scopes[look.scope].entry);
    /* The highest address goes first, since no way can come to it any more. */
    while (pursuit.here.count > 0) {
        task_poll();
        follow_track(&pursuit, POP(pursuit.here));
    }
    const BehindStep step = {pursuit.holds, list_for(conditions, &pursuit.onward)};
    PUSH(conditions->spare_lists, pursuit.here);
    PUSH(conditions->spare_lists, pursuit.onward);
    return step;
}

static BehindStep behind_step(Conditions *conditions, uint32_t behind, Past past, Letter letter) {
    const struct {
        uint32_t behind;
        Past past;
        Letter letter;
    } key = {behind, past, letter};
    const uint32_t place = intern(&conditions->behind_steps, &key, sizeof key);
    if (place == conditions->behind_results.count) {
        PUSH(conditions->behind_results, {NO_BDD, NO_TRACKS});
        const BehindStep step = pursue(conditions, behind, past, letter);
        conditions->behind_results.at[place] = step;
    }
    INVARIANT(conditions->behind_results.at[place].holds != NO_BDD); /* it does not hold itself */
    return conditions->behind_results.at[place];
}

Condition behind_after(Conditions *conditions, uint32_t behind, Past past, Letter letter) {
    return behind_step(conditions, behind, past, letter).holds;
}

/* ---- Pasts ---- */

Past past_at_start(Conditions *conditions, Needs needs) {
    if (!wants_last_letter(needs))
        return NOTHING_REMEMBERED;
    return past_for(conditions,
                    (Memory){needs.look_behinds, example_like(conditions, NO_LETTER), NO_TRACKS});
}

/* The tracks of the needed look-behinds, one letter later. */
static uint32_t tracks_after(Conditions *conditions, Past past, Letter letter, Needs needs) {
    Tracks *tracks = &conditions->tracks;
    tracks->count = 0;
    for (uint32_t behind = 0; behind < conditions->behinds.count; behind++) {
        if ((needs.look_behinds & behind_bit(behind)) == 0)
            continue;
        const TrackList own =
            tracks_of(conditions, behind_step(conditions, behind, past, letter).tracks);
        for (size_t i = 0; i < own.count; i++)
            PUSH(*tracks, own.at[i]);
    }
    return list_for(conditions, tracks);
}

Past past_after(Conditions *conditions, Past past, Letter letter, Needs needs) {
    if (!wants_last_letter(needs))
        return NOTHING_REMEMBERED;
    Memory memory = {needs.look_behinds, example_like(conditions, letter), NO_TRACKS};
    if (needs.look_behinds != 0)
        memory.tracks = tracks_after(conditions, past, letter, needs);
    return past_for(conditions, memory);
}

Past past_reduced(Conditions *conditions, Past past, Needs needs) {
    if (!wants_last_letter(needs))
        return NOTHING_REMEMBERED;
    Memory memory = memory_of(conditions, past);
    INVARIANT(memory.last_letter != FORGOTTEN && (needs.look_behinds & ~memory.look_behinds) == 0);
    if (needs.look_behinds == memory.look_behinds)
        return past;
    const TrackList all = tracks_of(conditions, memory.tracks);
    Tracks *kept = &conditions->tracks;
    kept->count = 0;
    for (size_t i = 0; i < all.count; i++)
        if ((needs.look_behinds & behind_bit(all.at[i].behind)) != 0)
            PUSH(*kept, all.at[i]);
    memory.look_behinds = needs.look_behinds;
    memory.tracks = list_for(conditions, kept);
    return past_for(conditions, memory);
}
