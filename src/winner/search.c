/* The backtracker's answer without backtracking. The search goes round three steps:
 *
 *   1. Skip to the next place near which there may be a match (factor.h).
 *   2. Mark some text from there, backward (chart.h). The marks tell for each position and
 *      instruction whether a backtracker would succeed from there, fail, or run into unread text.
 *   3. Walk forward from the first start that succeeds, taking at each choice the first way that
 *      succeeds (walk.h). That is the backtracker's match. Go on behind it, until a start is
 *      undecided.
 *
 * Each letter is marked a bounded number of times, and walked over once, since matches do not
 * overlap.
 *
 * Example. each(a*b|a) on `aaa`. A backtracker runs to the end from each start, to find that there
 * is no b. Here the backward pass finds once that the `a` of a*b fails everywhere. So each of the
 * three walks takes the second branch at once. */
#include "winner/search.h"

#include "base/task.h"
#include "text/line_cursor.h"
#include "winner/factor.h"
#include "winner/projection.h"
#include "winner/walk.h"

enum {
    SMALL_DOCUMENT = 2048, /* bytes; choosing a factor would take longer than marking them all */
    SHORT_SKIP = 256,      /* bytes; a skip that is shorter is not worth a segment of its own */
    LEAST_STRIDE = 32,     /* bytes */
    MATCHES_PER_POLL = 1024,
};

typedef struct {
    SearchJob job;
    const Survey *survey;
    Pick pick;
    const Variables *kept; /* NULL for all */
    const Factor *factor;  /* or NULL */
} PickJob;

typedef struct {
    Searcher searcher;
    const PickJob *job;
    Region *region;
    const Window *window;
    Chart *chart;
    Walk *walk;
    Projection *projection; /* or NULL */

    /* All that decides the matches to come, besides the text. */
    Pos position;   /* no further match starts before it */
    bool must_read; /* an empty match there has been given */
    bool finished;  /* with the document, or if it is taken by lines with the block */

    /* The text that may be looked at. */
    Pos limit;
    bool limit_ends_document;
    bool undecided;   /* the chart does not tell about `position` */
    Pos factor_at;    /* where the factor was last found, or NO_POS */
    size_t stride;    /* how far to mark beyond that */
    bool guess_fails; /* there was no text to warm up on */

    LineCursor lines; /* at the line of the last match */
    Span *unlisted;   /* room for a match that gives no row */
    uint64_t matches, counted;
    ScanStatistics statistics;
} PickSearcher;

static const Text *text_of(const PickSearcher *self) {
    return &self->window->text;
}

static void move_to(PickSearcher *self, Pos position) {
    self->position = position;
    self->must_read = false;
}

/* Goes on at a position as if nothing lay before it but one letter. */
static void restart_at(PickSearcher *self, Pos position) {
    move_to(self, position);
    chart_restart(self->chart, position);
    walk_forget_view(self->walk);
    self->undecided = true;
}

/* ---- Taking in text ---- */

static void lengthen_stride(PickSearcher *self) {
    self->stride = MIN(MAX(2 * self->stride, LEAST_STRIDE), current_tuning()->segment_bytes);
}

/* Skips to where the next match may start, and returns how many bytes to mark. Where factors are
 * rare, that is just the rest of the line that has one. Where they are common, the stride soon
 * grows to whole segments, and the search for them costs nothing. */
static size_t skip_to_factor(PickSearcher *self) {
    if (self->factor_at == NO_POS || self->position > self->factor_at) {
        const Span found =
            factor_find(self->job->factor, text_of(self), self->position, self->limit);
        const Pos marked_to = chart_end(self->chart);
        self->factor_at = found.end;
        if (found.start > self->position && found.start >= marked_to) {
            self->statistics.skipped += found.start - marked_to;
            restart_at(self, found.start);
        }
        if (found.start >= marked_to + SHORT_SKIP)
            self->stride = 0;
        else
            lengthen_stride(self);
    } else {
        lengthen_stride(self);
    }
    const Pos end = chart_end(self->chart);
    const Pos before_factor = self->factor_at > end ? self->factor_at - end : 0;
    return (size_t)MIN(before_factor + self->stride, current_tuning()->segment_bytes);
}

static bool has_taken_in_all(const PickSearcher *self) {
    return chart_end(self->chart) == self->limit &&
           self->chart->closed == self->limit_ends_document;
}

/* Extends the chart until it may have something new to say about the position. False if the text
 * ends first. */
static bool take_in_more(PickSearcher *self) {
    while (!has_taken_in_all(self)) {
        chart_forget(self->chart, self->position);
        walk_forget_view(self->walk);
        size_t bytes = current_tuning()->segment_bytes;
        if (self->job->factor != NULL)
            bytes = skip_to_factor(self);
        const Pos end = chart_next_end(self->chart, bytes, self->limit);
        const bool closed = end == self->limit && self->limit_ends_document;
        if (chart_extend(self->chart, end, closed) <= self->position)
            return true;
    }
    chart_forget(self->chart, self->position); /* so that the window may drop it */
    return false;
}

/* ---- Matches ---- */

/* Moves on to the first start after `from` that does not fail. None may be between that and the
 * position.
 */
static void find_start_after(PickSearcher *self, Pos from) {
    const Pos start = walk_next_start(self->walk, from);
    if (start != NO_POS) {
        move_to(self, start);
    } else if (self->chart->closed) {
        self->finished = true;
    } else {
        if (self->position < chart_end(self->chart))
            move_to(self, chart_end(self->chart));
        self->undecided = true;
    }
}

/* A newline ends its line. So after the block's last newline there is no line, not even an empty
 * one. */
static bool is_after_last_line(const PickSearcher *self) {
    return self->job->job.lines && self->position == self->limit &&
           (self->limit == self->window->block_begin ||
            *text_at(text_of(self), self->limit - 1) == '\n');
}

/* Leaves the position at the start of the next match, and its spans in the walk. False if there is
 * none that is certain. */
static bool find_match(PickSearcher *self) {
    while (!self->finished && !is_after_last_line(self)) {
        if (self->undecided) {
            if (!take_in_more(self))
                return false;
            self->undecided = false;
            continue;
        }
        const StepOutcome outcome = walk_from(self->walk, self->position, self->must_read);
        if (outcome == STEP_MATCHES)
            return true;
        if (outcome == STEP_FAILS)
            find_start_after(self, self->position);
        else
            self->undecided = true;
    }
    return false;
}

static void find_line(PickSearcher *self) {
    if (self->projection != NULL && self->position > self->lines.line.end)
        projection_clear(self->projection);
    line_cursor_seek(&self->lines, self->position);
}

static void go_to_next_line(PickSearcher *self) {
    if (self->lines.line.end == self->limit)
        self->finished = true;
    else if (self->lines.line.end >= chart_end(self->chart))
        restart_at(self, self->lines.line.end + 1);
    else
        move_to(self, self->lines.line.end + 1);
}

static void pass_match(PickSearcher *self) {
    if (self->job->job.lines)
        find_line(self);
    if (self->job->pick == PICK_EACH) {
        const Span whole = self->walk->spans[0];
        self->position = whole.end;
        self->must_read = whole.start == whole.end;
        /* The mark of the match's last letter tells whether the next one starts right behind it. */
        if (!self->must_read)
            find_start_after(self, text_previous(text_of(self), whole.end));
    } else if (self->job->job.lines) {
        go_to_next_line(self);
    } else {
        self->finished = true;
    }
    if (++self->matches % MATCHES_PER_POLL == 0)
        task_poll();
}

/* Finds the next match that gives a mapping, and leaves that in `spans`. */
static bool find_mapping(PickSearcher *self, Span *spans) {
    self->walk->spans = spans;
    while (find_match(self)) {
        pass_match(self);
        if (self->projection == NULL)
            return true;
        const Pos horizon = self->job->pick == PICK_EACH ? self->position : NO_POS;
        const Span *kept = projection_apply(self->projection, spans, horizon);
        if (kept != NULL) {
            memcpy(spans, kept, variables_count(self->job->kept) * sizeof(Span));
            return true;
        }
    }
    return false;
}

/* ---- The searcher ---- */

static void next(Searcher *searcher, RowBatch *batch) {
    PickSearcher *self = (PickSearcher *)searcher;
    Region *outer = region_enter(self->region);
    while (!batch_is_full(batch) && find_mapping(self, batch_next_spans(batch))) {
        if (self->job->job.counts) {
            self->counted++;
            continue;
        }
        Row *row = &batch->rows[batch->count++];
        row->line = self->lines.number;
        row->origin = self->lines.line.start;
    }
    region_enter(outer);
}

static void start_over(PickSearcher *self, Pos position) {
    Region *outer = region_enter(self->region);
    restart_at(self, position);
    if (self->walk->looks != NULL)
        looks_clear(self->walk->looks);
    if (self->projection != NULL)
        projection_clear(self->projection);
    region_enter(outer);
    self->finished = false;
    self->factor_at = NO_POS;
}

static void restart(Searcher *searcher) {
    PickSearcher *self = (PickSearcher *)searcher;
    start_over(self, 0);
    self->stride = 0;
    self->guess_fails = false;
}

static void resume(Searcher *searcher) {
    PickSearcher *self = (PickSearcher *)searcher;
    const Window *window = self->window;
    self->limit = window->text.end;
    self->limit_ends_document = window->final || self->job->job.lines;
    if (self->job->job.lines || self->chart->segments.count == 0)
        start_over(self, window->block_begin);
    if (self->job->job.lines)
        line_cursor_start(&self->lines, &window->text, window->block_begin, window->lines_before);
}

/* Searches that start at different places soon find the same matches. So the guess is a search that
 * starts a little before the block. What it finds there belongs to the block before. */
static void guess(Searcher *searcher) {
    PickSearcher *self = (PickSearcher *)searcher;
    const Window *window = self->window;
    if (!self->job->job.lines) {
        Pos start = window_warm_up_start(window);
        self->guess_fails = start > 0 && start == window->block_begin;
        if (start > 0 && !self->guess_fails)
            start = text_next(&window->text, start); /* so that it knows the letter before */
        start_over(self, start);
        self->limit = window->block_begin;
        self->limit_ends_document = false;
        Region *outer = region_enter(self->region);
        while (find_mapping(self, self->unlisted))
            continue;
        region_enter(outer);
    }
    resume(searcher);
}

static bool describe(Searcher *searcher, Ids *out) {
    const PickSearcher *self = (PickSearcher *)searcher;
    const Pos undecided_bytes = chart_end(self->chart) - chart_begin(self->chart);
    if (self->guess_fails || undecided_bytes > UINT32_MAX)
        return false;
    PUSH(*out, self->finished);
    if (self->finished)
        return true;
    PUSH(*out, (uint32_t)(chart_end(self->chart) - self->position));
    PUSH(*out, self->must_read);
    chart_describe(self->chart, out);
    return self->projection == NULL || projection_describe(self->projection, self->position, out);
}

static Pos earliest(Searcher *searcher) {
    const PickSearcher *self = (PickSearcher *)searcher;
    const Text *text = text_of(self);
    if (self->finished || self->job->job.lines)
        return text->end;
    const Pos begin = chart_begin(self->chart);
    return begin > text->begin ? text_previous(text, begin) : begin;
}

static void harvest(Searcher *searcher, Natural *count, ScanStatistics *statistics) {
    PickSearcher *self = (PickSearcher *)searcher;
    natural_add(count, &(mp_limb_t){self->counted}, 1);
    self->counted = 0;
    statistics_move(statistics, &self->statistics);
}

static bool has_ended(const Searcher *searcher) {
    const PickSearcher *self = (const PickSearcher *)searcher;
    return self->finished && !self->job->job.lines;
}

static Searcher *new_searcher(const SearchJob *job, const Window *window, size_t bytes) {
    PickSearcher *self = NEW(PickSearcher);
    *self = (PickSearcher){.searcher = {resume, guess, next, describe, earliest, harvest},
                           .job = (const PickJob *)job,
                           .region = region_current(),
                           .window = window};
    const size_t for_marks = MIN(bytes / 2, current_tuning()->cache_bytes);
    const size_t for_steps = MIN(bytes / 2, current_tuning()->table_bytes);
    self->chart = chart_new(self->job->survey, &window->text, for_marks, &self->statistics);
    if (self->job->kept != NULL)
        self->projection = projection_new(self->job->survey->program->variables, self->job->kept);
    /* Matches can be counted without their captures, but the mappings of a projection cannot. */
    self->walk = walk_new(self->chart, for_steps, !job->counts || self->projection != NULL);
    self->unlisted = NEW_ARRAY(Span, job->width);
    return &self->searcher;
}

/* The first block is the sample by which the factor is chosen. */
static void prepare(SearchJob *job, const Window *first) {
    PickJob *self = (PickJob *)job;
    const Text *text = &first->text;
    const bool small = first->final && text->end <= SMALL_DOCUMENT;
    if (!small || current_tuning()->prefilter == PREFILTER_ALWAYS)
        self->factor = factor_choose(self->survey, job->lines, text->bytes, (size_t)text->end);
    job->report->prefilter_bytes = self->factor == NULL ? 0 : self->factor->pattern.length;
}

SearchJob *pick_job_new(const Survey *survey, Pick pick, const Variables *kept, SearchJob wishes) {
    PickJob *self = NEW(PickJob);
    *self = (PickJob){.job = wishes, .survey = survey, .pick = pick, .kept = kept};
    self->job.width = survey->span_count;
    self->job.prepare = prepare;
    self->job.has_ended = has_ended;
    self->job.new_searcher = new_searcher;
    self->job.restart = restart;
    return &self->job;
}
