/* The fast engine on a whole input, block by block, on one thread or several. */
#ifndef SPANLAB_ENGINE_PIPELINE_H
#define SPANLAB_ENGINE_PIPELINE_H

#include "engine/engine.h"
#include "engine/track.h"

/* Lists into `sink`, or counts if that is NULL. `total` grows as results are passed on. */
void pipeline_run(Engine *engine, Input input, const Sink *sink, Natural *total);

/* Reads the first block into a new track, and chooses a prefilter by it. */
Track *pipeline_begin(Engine *engine, Feed *feed, bool counting, const Prefilter **prefilter);
void report_add_statistics(EngineReport *report, Scanner *scanner);

#endif
