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

Mapping mapping_copy(Mapping mapping, const Variables *variables) {
    const size_t count = variables_count(variables);
    if (!mapping_has_lists(mapping))
        return mapping_of(duplicate(mapping.spans, count, sizeof(Span)));
    return (Mapping){duplicate(mapping.spans, mapping.starts[count], sizeof(Span)),
                     duplicate(mapping.starts, count + 1, sizeof(uint32_t))};
}

static int compare_lists(SpanList left, SpanList right) {
    for (size_t i = 0; i < MIN(left.count, right.count); i++) {
        const int order = span_compare(left.at[i], right.at[i]);
        if (order != 0)
            return order;
    }
    return COMPARE(right.count, left.count);
}

int mapping_compare(Mapping left, Mapping right, const Variables *variables) {
    for (Var var = 0; var < variables_count(variables); var++) {
        const int order = compare_lists(mapping_spans(left, var), mapping_spans(right, var));
        if (order != 0)
            return order;
    }
    return 0;
}

uint64_t mapping_bytes(Mapping mapping, const Variables *variables) {
    uint64_t bytes = 0;
    for (Var var = 0; var < variables_count(variables); var++) {
        const SpanList list = mapping_spans(mapping, var);
        for (size_t i = 0; i < list.count; i++)
            bytes += list.at[i].end - list.at[i].start;
    }
    return bytes;
}

const char *op_symbol(const Variables *variables, Op op) {
    const char *name = name_text(variable_name(variables, op_var(op)));
    return op_closes(op) ? textf("⊣%s", name) : textf("%s⊢", name);
}
