/* The same() that stands for a regex with back-references, for advice. */
#ifndef SPANLAB_COMMAND_BACK_REFERENCES_H
#define SPANLAB_COMMAND_BACK_REFERENCES_H

#include "command/query.h"

/* The query of an expression that has the regex's matches. Its text is NULL unless the regex has
 * back-references, and each of them and of their groups takes part in every match just once. */
Query query_comparing(Query of_regex);

#endif
