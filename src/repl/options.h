/* The command line. */
#ifndef SPANLAB_REPL_OPTIONS_H
#define SPANLAB_REPL_OPTIONS_H

#include "command/session.h"

typedef struct {
    Names commands, preludes, operands; /* -c, -i, and the script or the files */
    const char *document, *regex, *expression;
    bool count, time, no_startup;
    bool answered; /* --help or --version has been dealt with */
} Options;

/* Settings go straight into the session. */
Options parse_options(Session *session, int argc, char **argv);

#endif
