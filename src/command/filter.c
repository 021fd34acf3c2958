#include "command/filter.h"

#include "base/file.h"
#include "command/cut_short.h"
#include "command/hints.h"
#include "command/nesting.h"
#include "command/timing.h"
#include "priority/pick.h"
#include "session/evaluate.h"
#include "session/listers.h"
#include "syntax/dialect.h"
#include "syntax/regex.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    Session *session;
    const FilterRequest *request;
    Region *region;
    Searched searched;
    Lister *lister;
    RowReceiver *receiver; /* NULL if it counts */
    const char *path;      /* of the file that is being read, or NULL */
    Input input;
    /* The mappings so far: those that were taken one by one, and those that were only counted. */
    uint64_t rows;
    Natural counted;
    FirstRows first_rows;
    ReaderSample sample;      /* of the first input that is not empty, for hints */
    const char *sampled_path; /* of that input, if the sample is yet to be read from it */
    bool failed;
} Filter;

/* each(pcre(R)), first(pcre(R)) or first(grok(R)). It is made as a tree, so that errors point into
 * R alone, and no definition called `first` or `each` can hide the function. */
static const Spanner *engine_answer(Session *session, const FilterRequest *request,
                                    const Source *source) {
    const bool is_grok = request->kind == FILTER_GROK;
    const Node *regex =
        parse_dialect(source, is_grok ? NOTATION_GROK : NOTATION_PCRE, session_patterns(session));
    const Pick pick = is_grok || request->first ? PICK_FIRST : PICK_EACH;
    const Node *call = node_new((Node){.kind = NODE_CALL,
                                       .name = pick_name(pick),
                                       .children = &regex,
                                       .count = 1,
                                       .range = regex->range});
    return evaluate(&(Call){.session = session}, call);
}

typedef struct {
    const FilterRequest *request;
    Searched *searched;
} Reading;

static void read_pattern(void *data) {
    const Reading *reading = data;
    Searched *searched = reading->searched;
    const Source *source = searched->where.source;
    const FilterKind kind = reading->request->kind;
    if (kind == FILTER_REGEX)
        searched->written = spanner_of_formula(parse_regex(source));
    else if (kind == FILTER_EXPRESSION)
        searched->written =
            call_spanner(&(Call){.session = searched->session, .lexer = lexer_new(source)});
    else
        searched->written = engine_answer(searched->session, reading->request, source);
    searched->listed = kind == FILTER_REGEX ? spanner_found(searched->written, searched->where)
                                            : searched->written;
}

static Searched requested_search(Session *session, const FilterRequest *request) {
    static const struct {
        QueryForm form;
        const char *source_name;
    } kinds[] = {[FILTER_REGEX] = {FORM_REGEX, "<regex>"},
                 [FILTER_EXPRESSION] = {FORM_EXPRESSION, "<expression>"},
                 [FILTER_PCRE] = {FORM_PCRE, "<regex>"},
                 [FILTER_GROK] = {FORM_GROK, "<pattern>"}};
    const char *pattern = utf8_repair(request->pattern);
    const Source *source =
        source_new(kinds[request->kind].source_name, pattern, strlen(pattern), 1);
    Searched searched = {.session = session,
                         .query = query_of_option(session, kinds[request->kind].form, pattern),
                         .where = {source, 0, source->length}};
    searched.query.counts = request->counts;
    read_with_advice(session, searched.query, read_pattern, &(Reading){request, &searched});
    return searched;
}

static Input open_input(const Session *session, const char *path) {
    const Decoding decoding = settings_decoding(&session->settings);
    if (path == NULL && session->document.text != NULL)
        return (Input){.text = session->document.text};
    if (path == NULL || text_equal(path, "-"))
        return (Input){.reader = reader_of_descriptor(STDIN_FILENO, "standard input", decoding)};
    return (Input){.reader = reader_open(path_expand(path), decoding)};
}

/* The way that can stop at --max. */
static void take_rows_singly(Filter *filter) {
    RowReceiver *receiver = filter->receiver;
    const uint64_t most = filter->session->most_rows;
    if (filter->rows == most)
        return;
    if (receiver != NULL) {
        filter->input.before_waiting = receiver->flush;
        filter->input.data = receiver;
    }
    Cursor *cursor = filter->lister->open(filter->lister, filter->input);
    for (const Row *row; filter->rows < most && (row = cursor->next(cursor)) != NULL;) {
        task_poll();
        if (receiver != NULL) {
            receiver->take(receiver, row);
            first_rows_add(&filter->first_rows, row);
        }
        filter->rows++;
    }
}

static void count_input(Filter *filter) {
    if (filter->session->most_rows != UINT64_MAX) {
        take_rows_singly(filter);
        return;
    }
    Natural own = {0};
    filter->lister->count(filter->lister, filter->input, &own);
    Region *outer = region_enter(filter->region);
    natural_add(&filter->counted, own.at, own.count);
    region_enter(outer);
}

static void list_input(void *data) {
    Filter *filter = data;
    const Sink *sink = filter->receiver->sink;
    if (sink != NULL && filter->session->most_rows == UINT64_MAX)
        filter->rows += filter->lister->list(filter->lister, filter->input, sink);
    else
        take_rows_singly(filter);
}

/* Most searches need no hint, so a plain file is read again if one does. */
static void arrange_sample(Filter *filter) {
    const bool has_name = filter->path != NULL && !text_equal(filter->path, "-");
    if (has_name && reader_size_hint(filter->input.reader) > SAMPLE_BYTES)
        filter->sampled_path = filter->path;
    else
        reader_keep_sample(filter->input.reader, &filter->sample);
}

static void read_file(void *data) {
    Filter *filter = data;
    RowReceiver *receiver = filter->receiver;
    filter->input = open_input(filter->session, filter->path);
    if (filter->input.reader != NULL && filter->sample.count == 0 && filter->sampled_path == NULL)
        arrange_sample(filter);
    if (receiver == NULL) {
        count_input(filter);
        return;
    }
    receiver->begin(receiver, filter->request->files.count > 1 ? filter->path : NULL);
    Fault fault;
    if (!protect(list_input, filter, &fault))
        fail_cut_short(receiver, &fault);
}

/* As with grep, a file that cannot be read does not stop the others. */
static void read_files(void *data, RowReceiver *receiver) {
    Filter *filter = data;
    const Names *files = &filter->request->files;
    filter->receiver = receiver;
    for (size_t i = 0; i < MAX(files->count, 1); i++) {
        filter->path = files->count == 0 ? NULL : files->at[i];
        const Scratch scratch = scratch_begin();
        Fault fault;
        const bool succeeded = protect(read_file, filter, &fault);
        scratch_end(scratch);
        if (succeeded)
            continue;
        if (fault.kind != FAULT_INPUT || files->count < 2)
            fail_again(&fault);
        session_tell(filter->session, MESSAGE_ERROR, NOWHERE, fault.message);
        filter->failed = true;
    }
    filter->session->report = *filter->lister->report;
}

static void present_count(Filter *filter) {
    read_files(filter, NULL);
    natural_add(&filter->counted, &(mp_limb_t){filter->rows}, 1);
    session_present(filter->session,
                    (Result){.kind = RESULT_COUNT, .count = natural_text(&filter->counted)});
}

static void present_rows(Filter *filter) {
    Session *session = filter->session;
    session_present(session, (Result){.kind = RESULT_ROWS,
                                      .rows = {.variables = filter->lister->variables,
                                               .offsets = session->settings.offsets,
                                               .lines = session->settings.lines,
                                               .produce = read_files,
                                               .data = filter}});
}

static void read_sample(void *data) {
    Filter *filter = data;
    Reader *reader = open_input(filter->session, filter->sampled_path).reader;
    reader_keep_sample(reader, &filter->sample);
    uint8_t *room = NEW_ARRAY(uint8_t, SAMPLE_BYTES);
    bool ascii;
    while (!filter->sample.cut && reader_read(reader, room, SAMPLE_BYTES, &ascii) > 0)
        continue;
}

/* The file may be gone by now, which is no error of the search. */
static void try_to_read_sample(void *data) {
    Fault fault;
    if (!protect(read_sample, data, &fault) && fault.kind != FAULT_INPUT)
        fail_again(&fault);
    ((Filter *)data)->sample.cut = true;
}

static Sample input_sample(Filter *filter) {
    if (filter->sampled_path != NULL)
        without_notes(try_to_read_sample, filter);
    const Text *document = filter->session->document.text;
    if (filter->request->files.count == 0 && document != NULL)
        return sample_of(document->bytes, (size_t)document->end, false);
    const bool more = filter->sample.cut || filter->request->files.count > 1;
    return sample_of(filter->sample.bytes, filter->sample.count, more);
}

static void give_hints(Filter *filter, bool found) {
    Session *session = filter->session;
    if (found) {
        /* The rows of several files would be compared across them. */
        const bool is_judged =
            session_format(session) == FORMAT_TABLE && filter->request->files.count <= 1;
        hint_after_mappings(&filter->searched,
                            is_judged && first_rows_are_nested(&filter->first_rows));
    } else if (!filter->failed && session->most_rows > 0) {
        hint_after_nothing(&filter->searched, input_sample(filter));
    }
}

FilterOutcome filter_run(Session *session, const FilterRequest *request) {
    const double start = seconds_now();
    Filter filter = {
        .session = session,
        .request = request,
        .region = region_current(),
        .searched = requested_search(session, request),
        /* Not zeroed, so that the pages which stay unused cost no time. */
        .sample = {.bytes = reallocate(NULL, 0, SAMPLE_BYTES), .capacity = SAMPLE_BYTES}};
    EngineOptions options = session_engine_options(session);
    options.many_inputs = request->files.count > 1;
    filter.lister = spanner_lister(filter.searched.listed, options);
    filter.first_rows = first_rows_new(filter.lister->variables);
    if (request->counts)
        present_count(&filter);
    else
        present_rows(&filter);
    if (request->times)
        tell_time(session, seconds_now() - start);
    const bool found = filter.rows > 0 || !natural_is_zero(&filter.counted);
    give_hints(&filter, found);
    return (FilterOutcome){.found = found, .failed = filter.failed};
}
