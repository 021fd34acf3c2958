/* The command line. */
#ifndef SPANLAB_REPL_OPTIONS_H
#define SPANLAB_REPL_OPTIONS_H

#include "command/filter.h"

typedef struct {
    Names commands, preludes; /* of -c and of -i */
    Names operands;           /* the script, or the files to filter */
    const char *document;     /* of -d, or NULL */
    FilterRequest filter;
    bool no_startup;
    bool answered; /* --help or --version has been dealt with */
} Options;

/* Settings go straight into the session. */
Options parse_options(Session *session, int argc, char **argv);

#endif
