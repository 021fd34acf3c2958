#include "text/mapping.h"

#include "text/names.h"

#include <string.h>

Var variables_add(Variables *variables, const char *name) {
    const Var var = (Var)intern(&variables->names, name, strlen(name) + 1);
    if (var >= (Var)MOST_VARIABLES)
        fail("a spanner can have at most %d variables", MOST_VARIABLES);
    return var;
}

void variables_add_all(Variables *variables, const Variables *more) {
    for (Var var = 0; var < variables_count(more); var++)
        variables_add(variables, variable_name(more, var));
}

Var variables_find(const Variables *variables, const char *name) {
    const uint32_t id = interner_find(&variables->names, name, strlen(name) + 1);
    return id == NO_ID ? NO_VAR : (Var)id;
}

Names variables_names(const Variables *variables) {
    Names names = {0};
    for (Var var = 0; var < variables_count(variables); var++)
        PUSH(names, variable_name(variables, var));
    return names;
}

Span *mapping_new(const Variables *variables) {
    Span *mapping = NEW_ARRAY(Span, variables_count(variables));
    for (Var var = 0; var < variables_count(variables); var++)
        mapping[var] = UNASSIGNED;
    return mapping;
}

const char *op_symbol(const Variables *variables, Op op) {
    const char *name = name_text(variable_name(variables, op_var(op)));
    return op_closes(op) ? textf("⊣%s", name) : textf("%s⊢", name);
}
