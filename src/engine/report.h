/* How a search went: what `time` tells. */
#ifndef SPANLAB_ENGINE_REPORT_H
#define SPANLAB_ENGINE_REPORT_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t skipped, raced, followed, stepped; /* bytes, by scanner.c's ways; in lanes they race */
    uint64_t marked; /* bytes, by first() and each(); one that is marked again counts again */
    uint64_t traced; /* rows that the scanner has given without its store */
    uint64_t configurations; /* rows added to a table */
    uint64_t flushes;        /* times that a full cache was emptied */
    uint64_t rereadings;     /* times that partial mappings were forgotten, and needed after all */
} ScanStatistics;

typedef struct {
    const char *strategy; /* NULL if no engine has run */
    double planned_at;    /* on the clock of seconds_now() */
    size_t states, threads;
    size_t prefilter_bytes; /* the length of what the vector search looks for, or 0 */
    uint64_t blocks, wrong_guesses, fetched_blocks;
    ScanStatistics scan;
} EngineReport;

/* Adds `more` to `sum`, and sets it to zero. */
static inline void statistics_move(ScanStatistics *sum, ScanStatistics *more) {
    sum->skipped += more->skipped;
    sum->raced += more->raced;
    sum->followed += more->followed;
    sum->stepped += more->stepped;
    sum->traced += more->traced;
    sum->marked += more->marked;
    sum->configurations += more->configurations;
    sum->flushes += more->flushes;
    sum->rereadings += more->rereadings;
    *more = (ScanStatistics){0};
}

#endif
