/* The commands that list and count the mappings on the session's document. */
#ifndef SPANLAB_COMMAND_LISTING_H
#define SPANLAB_COMMAND_LISTING_H

#include "session/command.h"

Handler run_list, run_find, run_parses, run_next, run_count;

#endif
