/* The ordinary search keeps only a group's last round, but it is fast, and it has the same matches.
 * So it does the counting, and finds the lines that have a match. On those, path.h follows each
 * match instruction by instruction. */
#include "winner/round_lister.h"

#include "text/span_lists.h"
#include "winner/lister.h"
#include "winner/path.h"

typedef struct {
    Lister lister; /* first, so that a pointer to it is one to the whole */
    Pick pick;
    const Program *program;
    Lister *matches, *matching_lines;
} RoundLister;

typedef struct {
    Cursor cursor;
    const RoundLister *lister;
    Region *region;
    Cursor *matching_lines; /* NULL unless it goes by lines */
    Backtracking *backtracking;
    Text document; /* that is being searched: all the input, or a line as a document of its own */
    Pos position;  /* where the search goes on; NO_POS if it is over */
    bool follows_empty_match;
    ListBuilder lists;
    Row row;
} RoundCursor;

static void begin_document(RoundCursor *self, Text document) {
    self->document = document;
    if (self->backtracking == NULL)
        self->backtracking = backtracking_new(self->lister->program, &self->document);
    else
        backtracking_restart(self->backtracking, &self->document);
    self->position = 0;
    self->follows_empty_match = false;
}

/* False if no more lines match. Nobody asks the line for offsets, so it needs no marks. */
static bool begin_line(RoundCursor *self) {
    Cursor *lines = self->matching_lines;
    const Row *row = lines == NULL ? NULL : lines->next(lines);
    if (row == NULL)
        return false;
    self->row = *row;
    const Span line = text_line(row->text, row->origin);
    begin_document(self,
                   (Text){.bytes = text_at(row->text, line.start), .end = line.end - line.start});
    return true;
}

static bool note_step(void *data, const PathStep *step) {
    RoundCursor *self = data;
    const Program *program = self->lister->program;
    const Instruction *instruction = program_at(program, step->address);
    if (instruction->kind == DO_OPEN || instruction->kind == DO_CLOSE) {
        const Var var = program->groups[instruction->group].variable;
        list_builder_apply(&self->lists,
                           instruction->kind == DO_OPEN ? op_open(var) : op_close(var),
                           self->row.origin + step->position);
    }
    return true;
}

/* Moves to where the next match starts, and returns its first instruction; or NO_ADDRESS. */
static Address find_start(RoundCursor *self) {
    const Program *program = self->lister->program;
    if (self->position != NO_POS && self->follows_empty_match) {
        if (backtracking_succeeds(self->backtracking, program->start_nonempty, self->position))
            return program->start_nonempty;
        const bool is_at_end = self->position == self->document.end;
        self->position = is_at_end ? NO_POS : text_next(&self->document, self->position);
    }
    if (self->position != NO_POS)
        self->position = backtracking_next_start(self->backtracking, self->position);
    return self->position == NO_POS ? NO_ADDRESS : program->start;
}

static const Row *next_match(RoundCursor *self) {
    Address entry;
    while ((entry = find_start(self)) == NO_ADDRESS)
        if (!begin_line(self))
            return NULL;
    list_builder_clear(&self->lists);
    const Pos start = self->position;
    const Pos end = backtracking_follow(self->backtracking, entry, start, note_step, self);
    self->position = self->lister->pick == PICK_EACH ? end : NO_POS;
    self->follows_empty_match = end == start;
    self->row.mapping = list_builder_finish(&self->lists);
    return &self->row;
}

static const Row *next_row(Cursor *cursor) {
    RoundCursor *self = (RoundCursor *)cursor;
    Region *outer = region_enter(self->region);
    const Row *row = next_match(self);
    region_enter(outer);
    return row;
}

/* The rows come sorted as they are, since the first variable of each() is the whole match. */
static Cursor *open_cursor(Lister *lister, Input input) {
    const RoundLister *whole = (RoundLister *)lister;
    RoundCursor *self = NEW(RoundCursor);
    *self = (RoundCursor){.cursor = {next_row},
                          .lister = whole,
                          .region = region_current(),
                          .position = NO_POS,
                          .lists = list_builder_new(lister->variables)};
    if (lister->options.lines) {
        self->matching_lines = whole->matching_lines->open(whole->matching_lines, input);
    } else {
        self->row.text = input_whole_text(input);
        begin_document(self, *self->row.text);
    }
    return &self->cursor;
}

static void count_matches(Lister *lister, Input input, Natural *total) {
    Lister *matches = ((RoundLister *)lister)->matches;
    matches->count(matches, input, total);
}

Lister *round_lister(Picking picking, EngineOptions options) {
    RoundLister *self = NEW(RoundLister);
    *self = (RoundLister){.pick = picking.pick,
                          .program = program_of(picking.formula),
                          .matches = pick_lister(picking, options)};
    self->matching_lines = self->matches;
    if (options.lines && picking.pick == PICK_EACH)
        self->matching_lines =
            pick_lister((Picking){PICK_FIRST, picking.formula, picking.variables}, options);
    self->lister = (Lister){.variables = picking.variables,
                            .options = options,
                            .report = self->matches->report,
                            .open = open_cursor,
                            .list = list_by_cursor,
                            .count = count_matches};
    return &self->lister;
}
