/* What Unicode adds to bare sets of letters: names, letter case, and the assertions that tell word
 * letters from others. */
#ifndef SPANLAB_TEXT_UNICODE_H
#define SPANLAB_TEXT_UNICODE_H

#include "text/assertion.h"
#include "text/cases.h"
#include "text/properties.h"

#endif
