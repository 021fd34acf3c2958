/* The command line. */
#ifndef SPANLAB_REPL_OPTIONS_H
#define SPANLAB_REPL_OPTIONS_H

#include "command/filter.h"

typedef struct {
    Names commands, preludes;                 /* of -c and of -i */
    Names operands;                           /* the script, or the files to filter */
    const char *document;                     /* of -d, or NULL */
    const char *graded_sheet, *handout_sheet; /* of --grade and of --handout, or NULL */
    FilterRequest filter;
    bool no_startup;
    bool answered; /* --help or --version has been dealt with */
} Options;

/* Reads what follows the program's name, up to a NULL. Settings go straight into the session. */
Options parse_options(Session *session, char *const *command_line);

#endif
