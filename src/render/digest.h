/* The text that some spans lie in, cut down to what a person needs to see where they are. */
#ifndef SPANLAB_RENDER_DIGEST_H
#define SPANLAB_RENDER_DIGEST_H

#include "text/span_lists.h"
#include "text/text.h"

typedef struct {
    const Text *text;
    Captures captures; /* as spans of that text */
} Digest;

/* From the first span to the last. If that is long, "…" stands for the middle of each long stretch
 * in which no span starts or ends, and after very many spans for all the rest. */
Digest digest_of(const Text *text, const Captures *captures);

#endif
