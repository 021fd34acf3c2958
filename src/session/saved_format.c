#include "session/saved_format.h"

#include "base/buffer.h"

#include <stdlib.h>
#include <string.h>

enum { SAVED_FORMAT = 1, MOST_DIGITS = 9 };
static const char heading[] = "# spanlab session, format ";

const char *saved_heading(void) {
    return textf("%s%d", heading, SAVED_FORMAT);
}

bool check_saved_format(const char *name, const char *text, size_t length) {
    const char *start = text_copy(text, MIN(length, strlen(heading) + MOST_DIGITS));
    if (!text_starts_with(start, heading))
        return false;
    const long format = strtol(start + strlen(heading), NULL, 10);
    if (format > SAVED_FORMAT)
        fail("%s was saved in format %ld by a later spanlab; this one reads format %d", name,
             format, SAVED_FORMAT);
    return true;
}
