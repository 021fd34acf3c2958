#include "priority/pick.h"

const char *pick_name(Pick pick) {
    return pick == PICK_FIRST ? "first" : "each";
}

const Node *pick_formula(Pick pick, const Node *formula) {
    if (pick == PICK_FIRST && formula->has_variables)
        return formula;
    const Node *taken = node_find_capture(formula, WHOLE_MATCH);
    if (taken != NULL)
        fail_at(taken->range, "each() gives the whole match as `" WHOLE_MATCH
                              "`, so no group can have that name\ngive this one another name");
    return node_capture(WHOLE_MATCH, formula, formula->range);
}
