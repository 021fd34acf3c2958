/* The reader of DOT is in import/. */
#include "import/dot.h"
