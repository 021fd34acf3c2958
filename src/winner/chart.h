/* The marks of all positions from where a search stands to where the text has been looked at, in
 * memory that hardly grows with the distance between the two. */
#ifndef SPANLAB_WINNER_CHART_H
#define SPANLAB_WINNER_CHART_H

#include "winner/behind.h"

/* A stretch of text, with all that is needed to mark it on its own. */
typedef struct {
    Span span;
    SavedMark mark_at_end; /* not used in the last segment */
    SavedBehind behind_at_begin, behind_at_end;
    bool stale; /* one of its neighbours has learnt more since it was marked */
} Segment;

/* The region that it was made in must be current in every call. It must not be moved. */
typedef struct {
    const Survey *survey;
    const Text *text;
    Prospects prospects; /* room that anyone may use between calls */
    Readings readings;
    Marking marking;
    Behind *behind;        /* NULL if the program needs no forward pass */
    VEC(Segment) segments; /* in a row, and at least one */
    VEC(Segment) spares;   /* for their buffers */
    size_t marked;         /* the segment that `marking` is on, or SIZE_MAX */
    bool closed;           /* the document ends with the last segment */
    VEC(size_t) stale;
    Buffer saved; /* room for a mark or a state */
} Chart;

/* The text may grow, and lose what lies more than a letter before chart_begin(). Its caches take
 * about `bytes`. It must be restarted before any other use. */
Chart *chart_new(const Survey *survey, const Text *text, size_t bytes, ScanStatistics *statistics);
/* Makes it empty, at a position. Look-behinds see one letter before that, and no more. It must be
 * extended before it is viewed. */
void chart_restart(Chart *chart, Pos position);
/* A good place to extend it to, about `bytes` on and not beyond `limit`: after a newline if one is
 * near, since few paths are undecided there. */
Pos chart_next_end(const Chart *chart, size_t bytes, Pos limit);
/* Takes in the text up to a position between two letters, where the document ends if `closed`. The
 * time that all extensions take together is linear in the text. Returns a position before which no
 * mark has changed. */
Pos chart_extend(Chart *chart, Pos end, bool closed);
/* Lets go of what lies before a position of the chart, as far as it can. It must then be extended
 * before it is viewed. */
void chart_forget(Chart *chart, Pos position);

/* The marks around a position of the chart, with the letter after it if the chart has one. They are
 * valid until the next call of any of these functions. */
MarkView chart_view(Chart *chart, Pos position);

static inline Pos chart_begin(const Chart *chart) {
    return chart->segments.at[0].span.start;
}

static inline Pos chart_end(const Chart *chart) {
    return LAST(chart->segments).span.end;
}

/* Appends all that its marks from its beginning on depend on, besides the text. */
void chart_describe(const Chart *chart, Ids *out);

#endif
