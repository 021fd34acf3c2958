#include "engine/lineage.h"

/* The program is run on lineages in place of mappings. */
bool lineages_of(const Instruction *code, size_t length, const uint8_t *delays, Lineages *out) {
    Lineage emitted = {0};
    size_t emissions = 0;
    for (size_t i = 0; i < LINEAGE_REGISTERS; i++)
        out->of[i] = (Lineage){.source = (uint16_t)i};
    for (const Instruction *end = code + length; code < end; code++) {
        if (code->verb == DO_APPEND || MAX(code->source, code->target) >= LINEAGE_REGISTERS)
            return false;
        Lineage lineage = out->of[code->source];
        if (code->verb == DO_EMIT) {
            emitted = lineage;
            emissions++;
            continue;
        }
        if (code->verb == DO_EXTEND) {
            if (lineage.count == LINEAGE_OPERATIONS)
                return false;
            lineage.done[lineage.count].op = code->op;
            lineage.done[lineage.count++].delay = delays[code->op];
        }
        out->of[code->target] = lineage;
    }
    out->of[UNIT_REGISTER] = emitted;
    return emissions <= 1;
}
