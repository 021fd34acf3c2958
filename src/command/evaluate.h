/* From expressions to spanners, and the table of functions. */
#ifndef SPANLAB_COMMAND_EVALUATE_H
#define SPANLAB_COMMAND_EVALUATE_H

#include "command/session.h"

/* Reads an expression from the call. */
const Node *call_expression(Call *call);
const Spanner *evaluate(Call *call, const Node *node);
/* Reads and evaluates an expression that ends the command. */
const Spanner *call_spanner(Call *call);
/* `.* E .*`, with the whole match captured as `variable` unless that is NULL. */
const Spanner *spanner_anywhere(const Spanner *spanner, const char *variable, Range where);

typedef struct Builtin Builtin;

typedef struct {
    const Builtin *function;
    const Node *node;
    VEC(const Spanner *) operands;
    Names variables;
    Offsets offsets;
    Observer *observer;
} Invocation;

enum { ANY_NUMBER = 1000000 };

struct Builtin {
    const char *name, *usage, *summary, *example;
    size_t least_operands, most_operands; /* spanners; they come first */
    size_t least_variables, most_variables;
    /* NULL for those that the evaluator knows itself. The result may share the operands' memory. */
    const Spanner *(*apply)(const Invocation *invocation);
    bool has_steps;
    Operator operation; /* if `why` can explain the result by its operands */
};

extern const Builtin functions_table[];
extern const size_t functions_count;

const Builtin *function_find(const char *name);
/* Checks a call's arguments and evaluates them. */
Invocation prepare_invocation(Call *call, const Node *node);

/* The path that a string names: from the working directory, or else beside the running script. */
const char *call_input_path(const Call *call, const char *path);

#endif
