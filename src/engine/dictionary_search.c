#include "engine/dictionary_search.h"

#include "engine/job_lister.h"
#include "text/line_cursor.h"

enum { BYTES_BETWEEN_POLLS = 256 * 1024, LONGEST_LETTER = 4 };

typedef struct {
    SearchJob job;
    const Dictionary *dictionary;
} DictionaryJob;

typedef struct {
    Searcher searcher;
    const DictionaryJob *job;
    const Window *window;
    LineCursor line; /* at that of the last row */
    Pos position;
    uint32_t row; /* of the longest prefix that ends at the position */
    /* The words that end there, by their lengths, and how many of them have been dealt with. */
    uint32_t *lengths;
    size_t word_count, words_done;
    bool is_blind; /* it has guessed with no text before the block */
    uint64_t counted;
    ScanStatistics statistics;
} DictionarySearcher;

/* ---- Moving on ---- */

/* The fast engine gives the longest word first. But the words that no other continues all lead to
 * one of its DFA states, so they come together, in the place of the first of them. */
static void note_words(DictionarySearcher *self) {
    const Dictionary *dictionary = self->job->dictionary;
    const PrefixInfo *prefixes = dictionary->prefixes.at;
    Prefix first = (Prefix)(self->row / dictionary->alphabet->class_count);
    if (prefixes[first].word_length == 0)
        first = prefixes[first].shorter_word;
    size_t count = 0;
    for (; first != EMPTY_PREFIX && prefixes[first].goes_on; first = prefixes[first].shorter_word)
        self->lengths[count++] = prefixes[first].word_length;
    for (Prefix word = first; word != EMPTY_PREFIX; word = prefixes[word].shorter_word)
        if (!prefixes[word].goes_on)
            self->lengths[count++] = prefixes[word].word_length;
    for (Prefix word = first; word != EMPTY_PREFIX; word = prefixes[word].shorter_word)
        if (prefixes[word].goes_on)
            self->lengths[count++] = prefixes[word].word_length;
    self->word_count = count;
    self->words_done = 0;
}

/* Reads on towards `limit`, which is between two letters, up to the next end of a word. */
static void advance(DictionarySearcher *self, Pos limit) {
    const Dictionary *dictionary = self->job->dictionary;
    const Alphabet *alphabet = dictionary->alphabet;
    const uint32_t *moves = dictionary->moves.at;
    const uint8_t *const begin = text_at(&self->window->text, self->position);
    const uint8_t *const end = begin + MIN(limit - self->position, BYTES_BETWEEN_POLLS);
    const uint8_t *at = begin;
    uint32_t move = self->row;
    while (at < end && (move & ENDS_WORD) == 0) {
        if (*at < ASCII_LETTERS) {
            move = (moves + alphabet->ascii[*at++])[move];
        } else {
            move = moves[move + alphabet_class(alphabet, utf8_decode(at))];
            at += utf8_length(*at);
        }
    }
    self->position += (Pos)(at - begin);
    self->statistics.followed += (uint64_t)(at - begin);
    self->row = move & ~ENDS_WORD;
    self->word_count = 0;
    self->words_done = 0;
    if ((move & ENDS_WORD) != 0)
        note_words(self);
    else
        task_poll();
}

/* ---- The words at a position ---- */

static Side side_in_document(const DictionarySearcher *self, Letter letter) {
    return self->job->job.lines && letter == '\n' ? SIDE_EDGE : side_of(letter);
}

static bool hold_at(const DictionarySearcher *self, unsigned assertions, Pos position) {
    if (assertions == 0)
        return true;
    const Text *text = &self->window->text;
    const Side before = side_in_document(self, text_letter_before(text, position));
    const Side after = side_in_document(self, text_letter(text, position));
    for (; assertions != 0; assertions &= assertions - 1)
        if (!assertion_holds((Assertion)__builtin_ctz(assertions), before, after))
            return false;
    return true;
}

/* Whether the letter after the words is needed, and has not been read yet. */
static bool must_wait(const DictionarySearcher *self) {
    const Window *window = self->window;
    return self->job->dictionary->after != 0 && self->position == window->text.end &&
           !window->final && !self->job->job.lines;
}

static Pos start_of_word(const DictionarySearcher *self, uint32_t length) {
    const Text *text = &self->window->text;
    if (text->ascii)
        return self->position - length;
    Pos start = self->position;
    for (; length > 0; length--)
        start = text_previous(text, start);
    return start;
}

/* The next match that is certain by the end of the block. False if there is none. */
static bool find_match(DictionarySearcher *self, Span *match) {
    const Pos limit = self->window->text.end;
    const Dictionary *dictionary = self->job->dictionary;
    for (;;) {
        if (self->words_done == self->word_count) {
            if (self->position == limit)
                return false;
            advance(self, limit);
        } else if (must_wait(self)) {
            return false;
        } else {
            *match = (Span){start_of_word(self, self->lengths[self->words_done++]), self->position};
            if (hold_at(self, dictionary->before, match->start) &&
                hold_at(self, dictionary->after, match->end))
                return true;
        }
    }
}

/* ---- The searcher ---- */

static void next(Searcher *searcher, RowBatch *batch) {
    DictionarySearcher *self = (DictionarySearcher *)searcher;
    while (!batch_is_full(batch) && find_match(self, batch_next_spans(batch))) {
        if (self->job->job.counts) {
            if (++self->counted % BYTES_BETWEEN_POLLS == 0)
                task_poll();
            continue;
        }
        if (self->job->job.lines)
            line_cursor_seek(&self->line, self->position);
        Row *row = &batch->rows[batch->count++];
        row->line = self->line.number;
        row->origin = self->line.line.start;
    }
}

static void start_at(DictionarySearcher *self, Pos position) {
    self->position = position;
    self->row = 0;
    self->word_count = 0;
    self->words_done = 0;
}

static void resume(Searcher *searcher) {
    DictionarySearcher *self = (DictionarySearcher *)searcher;
    const Window *window = self->window;
    if (!self->job->job.lines)
        return;
    start_at(self, window->block_begin);
    line_cursor_start(&self->line, &window->text, window->block_begin, window->lines_before);
}

/* The guess is right unless a prefix is longer than the text that it warms up on. It starts a
 * letter into that text, since an assertion may look at the letter before a word. */
static void guess(Searcher *searcher) {
    DictionarySearcher *self = (DictionarySearcher *)searcher;
    const Window *window = self->window;
    resume(searcher);
    if (self->job->job.lines)
        return;
    const Pos start = window_warm_up_start(window);
    start_at(self, start < window->block_begin ? text_next(&window->text, start) : start);
    self->is_blind = start == window->block_begin;
    while (self->position < window->block_begin)
        advance(self, window->block_begin);
    if (self->job->dictionary->after == 0) /* then the block before has given them */
        self->words_done = self->word_count;
}

static bool describe(Searcher *searcher, Ids *out) {
    DictionarySearcher *self = (DictionarySearcher *)searcher;
    PUSH(*out, self->row);
    return !self->is_blind;
}

static Pos earliest(Searcher *searcher) {
    const DictionarySearcher *self = (DictionarySearcher *)searcher;
    if (self->job->job.lines)
        return self->position;
    const Pos word_and_letter_before =
        LONGEST_LETTER * ((Pos)self->job->dictionary->longest_word + 1);
    return self->position - MIN(self->position, word_and_letter_before);
}

static void harvest(Searcher *searcher, Natural *count, ScanStatistics *statistics) {
    DictionarySearcher *self = (DictionarySearcher *)searcher;
    natural_add(count, &(mp_limb_t){self->counted}, 1);
    self->counted = 0;
    statistics_move(statistics, &self->statistics);
}

static Searcher *new_searcher(const SearchJob *job, const Window *window, size_t bytes) {
    (void)bytes; /* it has no caches */
    DictionarySearcher *self = NEW(DictionarySearcher);
    *self = (DictionarySearcher){.searcher = {resume, guess, next, describe, earliest, harvest},
                                 .job = (const DictionaryJob *)job,
                                 .window = window};
    self->lengths = NEW_ARRAY(uint32_t, self->job->dictionary->longest_word);
    return &self->searcher;
}

/* ---- The lister ---- */

typedef struct {
    JobLister base;
    const Dictionary *dictionary;
} DictionaryLister;

static SearchJob *new_job(const JobLister *lister, SearchJob wishes) {
    DictionaryJob *self = NEW(DictionaryJob);
    *self = (DictionaryJob){wishes, ((const DictionaryLister *)lister)->dictionary};
    self->job.width = 1;
    self->job.new_searcher = new_searcher;
    return &self->job;
}

Lister *dictionary_lister(const Dictionary *dictionary, const Variables *variables,
                          EngineOptions options) {
    INVARIANT(variables_count(variables) == 1);
    DictionaryLister *self = NEW(DictionaryLister);
    job_lister_init(&self->base, variables, options, new_job,
                    "Aho and Corasick's automaton of the words", dictionary->prefixes.count);
    self->dictionary = dictionary;
    return &self->base.lister;
}
