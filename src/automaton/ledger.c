/* The round that counts for a variable is one of group g such that no round before it is of a lower
 * group, and no round after it is of g or a lower one. A variable's standing checks just that:
 *
 *     standing      entering a group h in silence     opening the variable for h
 *     UNSET         OWED h                            OPEN h
 *     OWED g        OWED min(g, h)                    OPEN h, if h ≤ g
 *     OPEN g        stays, if h > g                   never
 *     WRITTEN g     stays, if h > g                   never
 *
 * The close of g turns OPEN g into WRITTEN g. At the end nothing may be OWED.
 *
 * Example. For (a)* on "aa", the path that survives passes the first round in silence and opens the
 * variable for the second. One that opened it for the first round dies on entering the second, and
 * one that is silent twice dies at the end.
 *
 * A look-ahead comes *before* what follows it in the backtracker's time, but the automaton reads
 * both side by side. So if both may enter groups of one variable, it guesses the standing that the
 * body will leave behind. The path goes on from that, and the body has it as its goal. */
#include "automaton/ledger.h"

#include "condition/ahead.h"

typedef enum {
    UNSET,
    OWED,
    OPEN,
    WRITTEN,
    NOT_OWED, /* only as a goal: any standing will do in which nothing is owed */
} Stage;

typedef struct {
    Stage stage;
    uint32_t number; /* of the group */
} Standing;

/* A ledger is a list of these, by variable. One that is UNSET with the goal NOT_OWED is left out.
 */
typedef struct {
    Var variable;
    Standing now, goal;
} Entry;

typedef struct {
    const Entry *at;
    size_t count;
} Entries;

#define NO_NUMBER UINT32_MAX

struct Ledgers {
    const Program *program;
    Ids *groups_of; /* for each variable */
    size_t words;   /* of a set of groups */
    Bits *ahead;    /* for each instruction, the groups whose OPEN it leads to */
    Interner lists; /* of entries, but for the empty one */
    VEC(Entry) room;
};

Ledgers *ledgers_new(const Program *program) {
    Ledgers *ledgers = NEW(Ledgers);
    const size_t words = bits_words(program->group_count);
    *ledgers = (Ledgers){.program = program,
                         .groups_of = NEW_ARRAY(Ids, variables_count(program->variables)),
                         .words = words,
                         .ahead = NEW_ARRAY(Bits, program->instruction_count * words)};
    for (GroupId group = 0; group < program->group_count; group++)
        PUSH(ledgers->groups_of[program->groups[group].variable], group);
    for (Address address = 0; address < program->instruction_count; address++)
        if (program_at(program, address)->kind == DO_OPEN)
            bits_add(ledgers->ahead + address * words, program_at(program, address)->group);
    spread_marks_back(program, ledgers->ahead, words);
    return ledgers;
}

size_t ledgers_count(const Ledgers *ledgers) {
    return interner_count(&ledgers->lists);
}

static const Bits *groups_ahead(const Ledgers *ledgers, Address address) {
    return ledgers->ahead + address * ledgers->words;
}

bool groups_lie_ahead(const Ledgers *ledgers, Address address) {
    return bits_next(groups_ahead(ledgers, address), ledgers->words, 0) != SIZE_MAX;
}

/* The lowest number of a group of the variable that lies ahead, or NO_NUMBER. */
static uint32_t lowest_ahead(const Ledgers *ledgers, Address address, Var variable) {
    uint32_t lowest = NO_NUMBER;
    EACH (group, ledgers->groups_of[variable])
        if (bits_has(groups_ahead(ledgers, address), *group))
            lowest = MIN(lowest, ledgers->program->groups[*group].number);
    return lowest;
}

/* ---- Lists of entries ---- */

static Entries entries_of(const Ledgers *ledgers, Ledger ledger) {
    if (ledger == BLANK_LEDGER)
        return (Entries){NULL, 0};
    const uint32_t id = ledger - 1;
    return (Entries){interner_key(&ledgers->lists, id),
                     ledgers->lists.keys.at[id].size / sizeof(Entry)};
}

static Entry blank_entry(Var variable) {
    return (Entry){variable, {UNSET, 0}, {NOT_OWED, 0}};
}

static Entry entry_of(const Ledgers *ledgers, Ledger ledger, Var variable) {
    const Entries entries = entries_of(ledgers, ledger);
    for (size_t i = 0; i < entries.count; i++)
        if (entries.at[i].variable == variable)
            return entries.at[i];
    return blank_entry(variable);
}

static void write_down(Ledgers *ledgers, Entry entry) {
    if (entry.now.stage != UNSET || entry.goal.stage != NOT_OWED)
        PUSH(ledgers->room, entry);
}

/* The ledger of the entries that have been written down since the last call. */
static Ledger finish_ledger(Ledgers *ledgers) {
    const size_t count = ledgers->room.count;
    ledgers->room.count = 0;
    if (count == 0)
        return BLANK_LEDGER;
    return (Ledger)(intern(&ledgers->lists, ledgers->room.at, count * sizeof(Entry)) + 1);
}

static Ledger with_entry(Ledgers *ledgers, Ledger ledger, Entry entry) {
    const Entries entries = entries_of(ledgers, ledger);
    for (size_t i = 0; i < entries.count; i++)
        if (entries.at[i].variable < entry.variable)
            write_down(ledgers, entries.at[i]);
    write_down(ledgers, entry);
    for (size_t i = 0; i < entries.count; i++)
        if (entries.at[i].variable > entry.variable)
            write_down(ledgers, entries.at[i]);
    return finish_ledger(ledgers);
}

/* ---- Entering and leaving groups ---- */

static bool is_chosen(Standing standing) {
    return standing.stage == OPEN || standing.stage == WRITTEN;
}

static bool may_count(Standing standing, uint32_t number) {
    return standing.stage == UNSET || (standing.stage == OWED && number <= standing.number);
}

Ledger ledger_open(Ledgers *ledgers, Ledger ledger, GroupId group) {
    const Group entered = ledgers->program->groups[group];
    Entry entry = entry_of(ledgers, ledger, entered.variable);
    const bool goal_forbids = entry.goal.stage == UNSET || entry.goal.stage == OWED;
    if (!may_count(entry.now, entered.number) || goal_forbids)
        return WRONG_GUESS;
    entry.now = (Standing){OPEN, entered.number};
    return with_entry(ledgers, ledger, entry);
}

Ledger ledger_pass(Ledgers *ledgers, Ledger ledger, GroupId group) {
    const Group entered = ledgers->program->groups[group];
    Entry entry = entry_of(ledgers, ledger, entered.variable);
    if (is_chosen(entry.now))
        return entered.number > entry.now.number ? ledger : WRONG_GUESS;
    if (may_count(entry.now, entered.number))
        entry.now = (Standing){OWED, entered.number};
    return with_entry(ledgers, ledger, entry);
}

Ledger ledger_close(Ledgers *ledgers, Ledger ledger, GroupId group, bool *counts) {
    const Group left = ledgers->program->groups[group];
    Entry entry = entry_of(ledgers, ledger, left.variable);
    *counts = entry.now.stage == OPEN && entry.now.number == left.number;
    if (!*counts)
        return ledger;
    entry.now.stage = WRITTEN;
    return with_entry(ledgers, ledger, entry);
}

/* Brings an entry up to date at an instruction. Returns false if its goal is out of reach. */
static bool review(const Ledgers *ledgers, Entry *entry, Address address) {
    if (entry->now.stage == OPEN)
        return true;
    const uint32_t lowest = lowest_ahead(ledgers, address, entry->variable);
    const Standing now = entry->now;
    const Standing goal = entry->goal;
    if (lowest == NO_NUMBER) {
        *entry = blank_entry(entry->variable);
        if (goal.stage == NOT_OWED)
            return now.stage != OWED;
        return now.stage == goal.stage && now.number == goal.number;
    }
    if (goal.stage != NOT_OWED)
        return true;
    /* If only higher groups can come, it does not matter which one has been written. */
    if (now.stage == WRITTEN && lowest > now.number)
        entry->now.number = 0;
    return now.stage != OWED || lowest <= now.number;
}

Ledger ledger_at(Ledgers *ledgers, Ledger ledger, Address address) {
    const Entries entries = entries_of(ledgers, ledger);
    for (size_t i = 0; i < entries.count; i++) {
        Entry entry = entries.at[i];
        if (!review(ledgers, &entry, address)) {
            ledgers->room.count = 0;
            return WRONG_GUESS;
        }
        write_down(ledgers, entry);
    }
    return finish_ledger(ledgers);
}

/* ---- Look-ahead ---- */

static void add_division(Ledgers *ledgers, Divisions *divisions, Division so_far, Entry of_body,
                         Entry of_path) {
    so_far.of_body = with_entry(ledgers, so_far.of_body, of_body);
    so_far.of_path = with_entry(ledgers, so_far.of_path, of_path);
    PUSH(*divisions, so_far);
}

/* The guess that the body takes the variable from the standing in `entry` to `after`. */
static void add_guess(Ledgers *ledgers, Divisions *divisions, Division so_far, Entry entry,
                      Standing after) {
    add_division(ledgers, divisions, so_far, (Entry){entry.variable, entry.now, after},
                 (Entry){entry.variable, after, entry.goal});
}

/* Appends the ways to extend a division to one more variable, which the body may enter. */
static void divide_variable(Ledgers *ledgers, Divisions *divisions, Division so_far, Var variable,
                            const Instruction *look) {
    const Entry entry = entry_of(ledgers, so_far.of_path, variable);
    if (is_chosen(entry.now)) { /* the body must only keep from overwriting it */
        Entry of_body = blank_entry(variable);
        of_body.now = (Standing){WRITTEN, entry.now.number};
        add_division(ledgers, divisions, so_far, of_body, entry);
        return;
    }
    if (lowest_ahead(ledgers, look->next, variable) == NO_NUMBER) { /* the body has the last word */
        add_division(ledgers, divisions, so_far, entry, blank_entry(variable));
        return;
    }
    add_guess(ledgers, divisions, so_far, entry, entry.now);
    EACH (group, ledgers->groups_of[variable]) {
        const uint32_t number = ledgers->program->groups[*group].number;
        if (!bits_has(groups_ahead(ledgers, look->body), *group) || !may_count(entry.now, number))
            continue;
        add_guess(ledgers, divisions, so_far, entry, (Standing){WRITTEN, number});
        if (entry.now.stage == UNSET || number < entry.now.number)
            add_guess(ledgers, divisions, so_far, entry, (Standing){OWED, number});
    }
}

Divisions ledger_divide(Ledgers *ledgers, Ledger ledger, const Instruction *look) {
    Divisions divisions = {0};
    PUSH(divisions, {BLANK_LEDGER, ledger});
    for (Var variable = 0; variable < variables_count(ledgers->program->variables); variable++) {
        if (lowest_ahead(ledgers, look->body, variable) == NO_NUMBER)
            continue;
        Divisions longer = {0};
        EACH (so_far, divisions)
            divide_variable(ledgers, &longer, *so_far, variable, look);
        divisions = longer;
    }
    return divisions;
}
