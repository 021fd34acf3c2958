/* Listing the words of a dictionary (dictionary.h), with the rows that the fast engine would give
 * for its formula, in the same order. */
#ifndef SPANLAB_ENGINE_DICTIONARY_SEARCH_H
#define SPANLAB_ENGINE_DICTIONARY_SEARCH_H

#include "engine/dictionary.h"
#include "engine/lister.h"

/* In the current region. `variables` has just that of the formula. */
Lister *dictionary_lister(const Dictionary *dictionary, const Variables *variables,
                          EngineOptions options);

#endif
