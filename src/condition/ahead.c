#include "condition/ahead.h"

static Links all_links(const Instruction *instruction) {
    if (instruction->kind == DO_LETTERS)
        return (Links){{instruction->next}, 1};
    return links_without_letter(instruction);
}

/* The links into each instruction, as a chain through one array. */
typedef struct {
    Address source;
    uint32_t earlier; /* the link into the same instruction that was found before; or NO_ID */
} BackLink;

typedef struct {
    VEC(BackLink) links;
    uint32_t *latest; /* for each instruction; NO_ID if nothing leads to it */
} BackLinks;

static BackLinks back_links(const Program *program) {
    BackLinks back = {.latest = NEW_ARRAY(uint32_t, program->instruction_count)};
    for (Address address = 0; address < program->instruction_count; address++)
        back.latest[address] = NO_ID;
    for (Address source = 0; source < program->instruction_count; source++) {
        const Links links = all_links(program_at(program, source));
        for (size_t i = 0; i < links.count; i++) {
            PUSH(back.links, {source, back.latest[links.at[i]]});
            back.latest[links.at[i]] = (uint32_t)back.links.count - 1;
        }
    }
    return back;
}

/* Most links lead to lower addresses, so a sweep upwards does most of the work. An instruction
 * whose set grows after it has had its turn gets another one. */
void spread_marks_back(const Program *program, Bits *marks, size_t words) {
    if (words == 0)
        return;
    const Scratch scratch = scratch_begin();
    const BackLinks back = back_links(program);
    bool *queued = NEW_ARRAY(bool, program->instruction_count);
    Ids queue = {0};
    for (Address address = 0; address < program->instruction_count; address++) {
        PUSH(queue, address);
        queued[address] = true;
    }
    for (size_t i = 0; i < queue.count; i++) {
        const size_t target = queue.at[i];
        task_poll();
        queued[target] = false;
        for (uint32_t k = back.latest[target]; k != NO_ID; k = back.links.at[k].earlier) {
            const size_t source = back.links.at[k].source;
            const bool grew = bits_unite(marks + source * words, marks + target * words, words);
            if (grew && !queued[source]) {
                queued[source] = true;
                PUSH(queue, (uint32_t)source);
            }
        }
    }
    scratch_end(scratch);
}
