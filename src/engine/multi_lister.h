/* Listers for multi(), whose rows have lists. Both live in the current region. */
#ifndef SPANLAB_ENGINE_MULTI_LISTER_H
#define SPANLAB_ENGINE_MULTI_LISTER_H

#include "engine/lister.h"

/* By the fast engine, whatever `options.paper` says. */
Lister *bracket_lister(const Brackets *brackets, EngineOptions options);
/* For an operand that assigns no variable twice: its own rows, with each span as a list of one. */
Lister *singleton_lister(Lister *operand);

#endif
