/* A watch is a condition with its past (condition/condition.h), and so a state of a lazy DFA whose
 * transitions are the derivatives. */
#include "debug/lookout.h"

#include "automaton/verdicts.h"

/* A guard such as (?=.*x) reads far from every position, which is quadratic on a long text. Beyond
 * this many bytes we leave it to verdicts.h, which is slower by the letter but remembers. */
enum { FURTHEST_WATCH = 1024 };

struct Watch {
    Condition condition;
    Past past;
    Watch *next[]; /* for each class of letters and then the end; NULL until it is needed */
};

struct Lookout {
    Region *home;
    const Alphabet *alphabet;
    Conditions *conditions;
    Needs needs;        /* of all guards together */
    Verdicts *verdicts; /* NULL without guards */
    Interner keys;      /* of the watches */
    VEC(Watch *) watches;
};

static Programs programs_of_guards(const Automaton *automaton) {
    Interner seen = {0};
    Programs programs = {0};
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Label *label = &automaton->edges[i].label;
        if (label->kind == LABEL_GUARD &&
            intern_new(&seen, (const void *)&label->guard->program, sizeof(const Program *)))
            PUSH(programs, label->guard->program);
    }
    return programs;
}

/* The alphabet of a single state with a loop for all that is read or tested anywhere. */
static const Alphabet *common_alphabet(const Automaton *automaton, const Programs *programs) {
    Builder builder = {.variables = automaton->variables};
    const State state = add_state(&builder);
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Label label = automaton->edges[i].label;
        if (label.kind == LABEL_LETTERS || label.kind == LABEL_ASSERT)
            add_edge(&builder, state, state, label);
    }
    EACH (program, *programs)
        for (Address address = 0; address < (*program)->instruction_count; address++) {
            const Instruction *instruction = program_at(*program, address);
            if (instruction->kind == DO_LETTERS || instruction->kind == DO_PEEK)
                add_edge(&builder, state, state, label_letters(instruction->letters));
            else if (instruction->kind == DO_ASSERT)
                add_edge(&builder, state, state, label_assertion(instruction->assertion));
        }
    return alphabet_of(builder_finish(&builder, state));
}

Lookout *lookout_new(const Automaton *automaton) {
    const Programs programs = programs_of_guards(automaton);
    Lookout *lookout = NEW(Lookout);
    *lookout = (Lookout){.home = region_current(),
                         .alphabet = common_alphabet(automaton, &programs),
                         .conditions = conditions_new(&programs, 0),
                         .verdicts = verdicts_new(automaton)};
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Label *label = &automaton->edges[i].label;
        if (label->kind != LABEL_GUARD)
            continue;
        const Condition condition = guard_condition(lookout->conditions, label->guard);
        lookout->needs =
            needs_of_both(lookout->needs, condition_needs(lookout->conditions, condition));
        /* A derivative may look at the last letter even if no guard does so at once. */
        lookout->needs.last_letter = true;
    }
    return lookout;
}

const Alphabet *lookout_alphabet(const Lookout *lookout) {
    return lookout->alphabet;
}

Past lookout_first_past(Lookout *lookout) {
    Region *outer = region_enter(lookout->home);
    const Past past = past_at_start(lookout->conditions, lookout->needs);
    region_enter(outer);
    return past;
}

Past lookout_past_after(Lookout *lookout, Past past, Letter letter) {
    Region *outer = region_enter(lookout->home);
    const Past after = past_after(lookout->conditions, past, letter, lookout->needs);
    region_enter(outer);
    return after;
}

static Watch *watch_after(Lookout *lookout, Condition condition, Past past, Letter letter) {
    Region *outer = region_enter(lookout->home);
    struct {
        Condition condition;
        Past past;
    } key = {condition_after(lookout->conditions, condition, past, letter), NOTHING_REMEMBERED};
    if (!bdd_is_constant(key.condition))
        key.past = lookout_past_after(lookout, past, letter);
    const uint32_t id = intern(&lookout->keys, &key, sizeof key);
    if (id == lookout->watches.count) {
        const size_t columns = (size_t)lookout->alphabet->class_count + 1;
        Watch *watch = (Watch *)NEW_ARRAY(char, sizeof(Watch) + columns * sizeof(Watch *));
        watch->condition = key.condition;
        watch->past = key.past;
        PUSH(lookout->watches, watch);
    }
    region_enter(outer);
    return lookout->watches.at[id];
}

Glance lookout_glance(Lookout *lookout, const Guard *guard, Past past, Letter letter) {
    Region *outer = region_enter(lookout->home);
    Watch *watch = watch_after(lookout, guard_condition(lookout->conditions, guard), past, letter);
    region_enter(outer);
    if (bdd_is_constant(watch->condition))
        return (Glance){.holds = watch->condition == BDD_TRUE};
    INVARIANT(letter != NO_LETTER);
    return (Glance){.watch = watch};
}

bool lookout_holds(Lookout *lookout, const Guard *guard, Watch *watch, const Text *text,
                   Pos position) {
    for (Pos at = text_next(text, position); !bdd_is_constant(watch->condition);) {
        if (at - position > FURTHEST_WATCH)
            return guard_holds(lookout->verdicts, guard, text, position);
        Watch **next = &watch->next[column_of_letter(lookout->alphabet, text, at)];
        if (*next == NULL)
            *next = watch_after(lookout, watch->condition, watch->past, text_letter(text, at));
        watch = *next;
        if (at < text->end)
            at += utf8_length(*text_at(text, at));
    }
    return watch->condition == BDD_TRUE;
}

void lookout_forget_text(Lookout *lookout) {
    verdicts_forget_document(lookout->verdicts);
}
