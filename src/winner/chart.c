/* Mostly a search decides all but the last few letters of what it has looked at, and the chart is
 * one segment that moves along the text. But `a*b|a` on a long row of a's decides nothing before
 * the row ends. Marking all that again with each new block would take quadratic time, and keeping a
 * mark for each position would take four times the text's memory.
 *
 * So each segment keeps only the mark at its end, and is marked again from there when it is needed.
 * New text can change that mark, by settling what was unknown. Only then is the segment stale: it
 * is marked anew, which may in turn make the one before it stale. What is known never changes
 * again, so a segment goes stale at most once for each instruction, and in practice twice: once the
 * first letters after it have come, and once all is decided.
 *
 * The forward pass for look-behinds works in the same way in the other direction. */
#include "winner/chart.h"

#include "base/task.h"

#include <string.h>

#define NO_SEGMENT SIZE_MAX

/* Every reading is a column of each row of marks, so there must not be ever more of them. */
enum { MOST_EXTRA_READINGS = 1024 };

Chart *chart_new(const Survey *survey, const Text *text, size_t bytes, ScanStatistics *statistics) {
    Chart *chart = NEW(Chart);
    *chart = (Chart){.survey = survey,
                     .text = text,
                     .prospects = prospects_new(survey),
                     .readings = readings_new(survey),
                     .marked = NO_SEGMENT};
    if (survey->program->behind_count > 0) {
        chart->behind = behind_new(&chart->prospects, &chart->readings, bytes / 4);
        bytes -= bytes / 4;
    }
    chart->marking.backward = backward_new(&chart->prospects, &chart->readings, bytes, statistics);
    return chart;
}

static void copy_saved(Buffer *to, const Buffer *from) {
    to->count = 0;
    if (from->count > 0)
        put_bytes(to, from->at, from->count);
}

/* ---- Segments ---- */

static Segment *add_segment(Chart *chart, Pos position) {
    Segment segment = chart->spares.count > 0 ? POP(chart->spares) : (Segment){0};
    segment.span = (Span){position, position};
    segment.mark_at_end.count = 0;
    segment.stale = false;
    PUSH(chart->segments, segment);
    return &LAST(chart->segments);
}

static void drop_segments(Chart *chart, size_t count) {
    if (count == 0)
        return;
    for (size_t i = 0; i < count; i++)
        PUSH(chart->spares, chart->segments.at[i]);
    chart->segments.count -= count;
    memmove(chart->segments.at, chart->segments.at + count,
            chart->segments.count * sizeof(Segment));
}

/* The last segment that begins at a position or before it. */
static size_t segment_at(const Chart *chart, Pos position) {
    INVARIANT(chart_begin(chart) <= position && position <= chart_end(chart));
    size_t low = 0;
    size_t high = chart->segments.count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (chart->segments.at[middle].span.start <= position)
            low = middle;
        else
            high = middle;
    }
    return low;
}

void chart_restart(Chart *chart, Pos position) {
    drop_segments(chart, chart->segments.count);
    Segment *segment = add_segment(chart, position);
    if (chart->behind != NULL)
        behind_save_first(chart->survey,
                          class_before(&chart->survey->classes, chart->text, position),
                          &segment->behind_at_begin);
    chart->marked = NO_SEGMENT;
    chart->closed = false;
}

/* Moves the beginning of a segment up to a position, if the forward pass can start from there. */
static bool trim_segment(Chart *chart, size_t index, Pos position) {
    Segment *segment = &chart->segments.at[index];
    if (chart->behind != NULL) {
        if (chart->marked != index || !behind_save_at(chart->behind, position, &chart->saved) ||
            !behind_is_certain(&chart->saved))
            return false;
        copy_saved(&segment->behind_at_begin, &chart->saved);
    }
    segment->span.start = position;
    return true;
}

void chart_forget(Chart *chart, Pos position) {
    size_t first = segment_at(chart, position);
    if (!trim_segment(chart, first, position))
        while (first > 0 && !behind_is_certain(&chart->segments.at[first].behind_at_begin))
            first--;
    drop_segments(chart, first);
    chart->marked = NO_SEGMENT;
}

/* ---- Marking one segment ---- */

static bool is_last(const Chart *chart, size_t index) {
    return index + 1 == chart->segments.count;
}

static LetterClass class_after(const Chart *chart, size_t index) {
    return chart->closed && is_last(chart, index) ? CLASS_EDGE : CLASS_UNREAD;
}

static void run_backward(Chart *chart, size_t index, const Reading *readings) {
    const Segment *segment = &chart->segments.at[index];
    const SavedMark *at_end = &segment->mark_at_end;
    if (is_last(chart, index)) {
        Reading last = (Reading)class_after(chart, index);
        if (readings != NULL)
            last = readings[segment->span.end - segment->span.start];
        backward_save_last(&chart->marking.backward, last, &chart->saved);
        at_end = &chart->saved;
    }
    marking_run(&chart->marking, chart->text, segment->span, readings, at_end);
}

static void run_both_passes(Chart *chart, size_t index) {
    if (readings_count(&chart->readings) > chart->survey->classes.count + MOST_EXTRA_READINGS) {
        readings_clear(&chart->readings);
        behind_empty(chart->behind);
        backward_empty(&chart->marking.backward);
    }
    Segment *segment = &chart->segments.at[index];
    BehindPass pass = {.text = chart->text,
                       .stretch = segment->span,
                       .at_begin = &segment->behind_at_begin,
                       .after = class_after(chart, index)};
    behind_run(chart->behind, pass, &segment->behind_at_end);
    run_backward(chart, index, behind_readings(chart->behind));
    if (!chart->survey->behinds_look_ahead)
        return;
    pass.marking = &chart->marking;
    while (behind_run(chart->behind, pass, &segment->behind_at_end))
        run_backward(chart, index, behind_readings(chart->behind));
}

static void mark_segment(Chart *chart, size_t index) {
    task_poll();
    chart->marked = NO_SEGMENT;
    if (chart->behind == NULL)
        run_backward(chart, index, NULL);
    else
        run_both_passes(chart, index);
    chart->marked = index;
}

MarkView chart_view(Chart *chart, Pos position) {
    const size_t index = segment_at(chart, position);
    if (chart->marked != index)
        mark_segment(chart, index);
    return marking_view(&chart->marking, position);
}

/* ---- Passing on what has been learnt ---- */

static void make_stale(Chart *chart, size_t index) {
    if (!chart->segments.at[index].stale)
        PUSH(chart->stale, index);
    chart->segments.at[index].stale = true;
}

/* Gives a segment a new value for one of its ends. */
static void update(Chart *chart, size_t index, Buffer *end, const Buffer *value) {
    if (end->count == value->count && memcmp(end->at, value->at, value->count) == 0)
        return;
    copy_saved(end, value);
    make_stale(chart, index);
}

/* The segment has just been marked. */
static void tell_neighbours(Chart *chart, size_t index) {
    Segment *segments = chart->segments.at;
    if (chart->behind != NULL && !is_last(chart, index))
        update(chart, index + 1, &segments[index + 1].behind_at_begin,
               &segments[index].behind_at_end);
    if (index > 0) {
        const MarkView view = marking_view(&chart->marking, segments[index].span.start);
        backward_save(&chart->marking.backward, view.rows[0], &chart->saved);
        update(chart, index - 1, &segments[index - 1].mark_at_end, &chart->saved);
    }
}

Pos chart_next_end(const Chart *chart, size_t bytes, Pos limit) {
    Pos end = chart_end(chart) + bytes;
    if (end >= limit)
        return limit;
    const uint8_t *from = text_at(chart->text, end);
    const size_t near = MIN(NEWLINE_NEAR, current_tuning()->segment_bytes);
    const uint8_t *newline = memchr(from, '\n', (size_t)MIN(near, limit - end));
    if (newline != NULL)
        return end + (size_t)(newline - from) + 1;
    end += near;
    while (end < limit && utf8_is_continuation(*text_at(chart->text, end)))
        end++;
    return MIN(end, limit);
}

Pos chart_extend(Chart *chart, Pos end, bool closed) {
    const Span last = LAST(chart->segments).span;
    INVARIANT(!chart->closed && last.end <= end);
    /* A slow writer may bring a letter at a time, so a short segment grows rather than gets a
     * sequel. */
    if (last.end - last.start > current_tuning()->segment_bytes / 2 && end > last.end) {
        Segment *added = add_segment(chart, last.end);
        copy_saved(&added->behind_at_begin,
                   &chart->segments.at[chart->segments.count - 2].behind_at_end);
    }
    LAST(chart->segments).span.end = end;
    chart->closed = closed;
    make_stale(chart, chart->segments.count - 1);
    Pos changed_from = end;
    while (chart->stale.count > 0) {
        const size_t index = POP(chart->stale);
        chart->segments.at[index].stale = false;
        mark_segment(chart, index);
        tell_neighbours(chart, index);
        changed_from = MIN(changed_from, chart->segments.at[index].span.start);
    }
    return changed_from;
}

void chart_describe(const Chart *chart, Ids *out) {
    if (chart->behind == NULL)
        return;
    const SavedBehind *state = &chart->segments.at[0].behind_at_begin;
    const Pos length = chart_end(chart) - chart_begin(chart);
    PUSH(*out, (uint32_t)MIN(length, UINT32_MAX));
    for (size_t at = 0; at < state->count; at += sizeof(uint32_t)) {
        uint32_t word;
        memcpy(&word, state->at + at, sizeof word);
        PUSH(*out, word);
    }
}
