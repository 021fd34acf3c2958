/* Cutting a command line into options and operands, by GNU's conventions: -cVALUE, -c VALUE,
 * bundles such as -hV, --name=VALUE, --name VALUE, abbreviated names, options after operands, and
 * `--`.
 *
 * POSIX has no getopt_long(). Nor could that keep an abbreviation working once a later option
 * starts with the same letters, as scripts need. */
#ifndef SPANLAB_REPL_ARGUMENTS_H
#define SPANLAB_REPL_ARGUMENTS_H

#include "base/buffer.h"

typedef struct {
    const char *name; /* without the dashes */
    char letter;      /* of its short form, or 0 */
    enum {
        TAKES_NOTHING,
        TAKES_VALUE,
        TAKES_SWITCH, /* on or off, after `=` or as the next argument; otherwise it is on */
    } takes;
    bool is_senior; /* an abbreviation that fits both means a senior option rather than another */
} OptionName;

typedef VEC(OptionName) OptionNames;

typedef struct {
    const OptionNames *known;
    char *const *rest;   /* the arguments that have not been read, and a NULL */
    const char *letters; /* what is left of a bundle, or NULL */
    bool only_operands;  /* `--` has been read */
} Arguments;

typedef struct {
    const OptionName *option; /* one of `known`, or NULL for an operand */
    const char *value;        /* NULL for an option that takes nothing */
} Argument;

/* False at the end. Fails for an option that is unknown or ambiguous, or whose value is amiss. */
bool arguments_next(Arguments *arguments, Argument *argument);

#endif
