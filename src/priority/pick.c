#include "priority/pick.h"

const char *pick_name(Pick pick) {
    return pick == PICK_FIRST ? "first" : "each";
}

const Node *pick_formula(Pick pick, const Node *formula) {
    if (pick == PICK_FIRST && formula->has_variables)
        return formula;
    const char *name = WHOLE_MATCH;
    while (node_find_capture(formula, name) != NULL)
        name = textf("%s_", name);
    return node_capture(name, formula, formula->range);
}
