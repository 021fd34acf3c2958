#include "engine/track.h"

#include "text/bytes.h"

#include <string.h>

Track *track_new(bool lines) {
    Region *region = region_child();
    Region *outer = region_enter(region);
    Track *track = NEW(Track);
    *track = (Track){.region = region, .window = window_new(), .lines = lines};
    region_enter(outer);
    return track;
}

void track_equip(Track *track, const Plan *plan, const Prefilter *prefilter, bool counting) {
    Region *outer = region_enter(track->region);
    track->line_filter = track->lines ? prefilter : NULL;
    track->scanner = scanner_new(plan, track->lines ? NULL : prefilter, counting);
    track->mapping = mapping_new(plan->automaton->variables);
    track->row = (Row){.text = &track->window.text, .mapping = track->mapping};
    scanner_start(track->scanner, 0, SIDE_EDGE);
    region_enter(outer);
}

void track_trim(Track *track) {
    Window *window = &track->window;
    if (window->storage.count < track->trim_at)
        return;
    Region *outer = region_enter(track->region);
    Pos earliest = track->lines ? window->text.end : scanner_earliest(track->scanner);
    earliest = MAX(earliest, window->text.begin);
    while (earliest < window->text.end && utf8_is_continuation(*text_at(&window->text, earliest)))
        earliest++;
    window_drop(window, earliest);
    track->trim_at = 2 * window->storage.count;
    region_enter(outer);
}

void track_continue(Track *track) {
    track->finished = track->lines;
    track->line = (Span){track->window.block_begin, NO_POS};
    track->row.line = track->lines ? track->window.lines_before : 0;
}

void track_guess(Track *track) {
    track_continue(track);
    track->trim_at = 0;
    if (track->lines)
        return;
    Region *outer = region_enter(track->region);
    const Window *window = &track->window;
    Scanner *scanner = track->scanner;
    Pos start = MAX(window->text.begin, window->block_begin - MIN(window->block_begin,
                                                                  current_tuning()->warm_up_bytes));
    while (start < window->block_begin && utf8_is_continuation(*text_at(&window->text, start)))
        start++;
    scanner_start(scanner, start, start == 0 ? SIDE_EDGE : SIDE_OTHER);
    scanner->skip_from = scanner->glide_from = 0;
    while (scanner->position < window->block_begin) {
        scanner_advance(scanner, &window->text, window->block_begin);
        store_drop_results(&scanner->store);
    }
    scanner->tally.total.count = 0;
    region_enter(outer);
}

static bool begin_line(Track *track) {
    const Text *text = &track->window.text;
    Pos start = track->line.end == NO_POS ? track->line.start : track->line.end + 1;
    if (start < text->end && track->line_filter != NULL) {
        const uint8_t *begin = text_at(text, start);
        const uint8_t *found = pattern_find(&track->line_filter->patterns[text->ascii], begin,
                                            text_at(text, text->end));
        const uint8_t *newline = memrchr(begin, '\n', (size_t)(found - begin));
        const size_t skipped = newline == NULL ? 0 : (size_t)(newline - begin) + 1;
        track->row.line += bytes_count_newlines(begin, skipped);
        track->scanner->statistics.skipped += skipped;
        start += skipped;
    }
    if (start >= text->end) {
        track->line.end = text->end;
        return false;
    }
    track->line = text_line(text, start);
    track->row.line++;
    track->row.origin = start;
    track->finished = false;
    scanner_start(track->scanner, start, SIDE_EDGE);
    return true;
}

bool track_scan(Track *track) {
    Region *outer = region_enter(track->region);
    Scanner *scanner = track->scanner;
    bool more = true;
    while (more && scanner->store.results.count == 0) {
        if (track->finished && !(more = track->lines && begin_line(track)))
            break;
        const Pos limit = track->lines ? track->line.end : track->window.text.end;
        scanner_advance(scanner, &track->window.text, limit);
        if (scanner->position == limit && (track->lines || track->window.final)) {
            scanner_finish(scanner);
            track->finished = true;
        } else {
            more = scanner->position < limit;
        }
    }
    region_enter(outer);
    return scanner->store.results.count > 0;
}
