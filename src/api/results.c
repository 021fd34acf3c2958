/* Each result is printed twice into memory, as text and as JSON, by the code that prints it for the
 * program. The callback then gets both on the host's thread, while this one waits. */
#include "api/results.h"

#include "render/row_printer.h"

/* A batch of a listing ends at whichever comes first. */
enum { BATCH_ROWS = 1024, BATCH_SPAN_BYTES = 64 * 1024 };

struct spanlab_result {
    spanlab_result_kind kind;
    Buffer text, json, svg; /* each ends with a NUL; `svg` may have no storage */
    bool continues;
};

/* ---- On the host's thread ---- */

spanlab_result_kind spanlab_result_kind_of(const spanlab_result *result) {
    return result != NULL ? result->kind : SPANLAB_RESULT_OTHER;
}

static const char *give(const Buffer *bytes, size_t *length) {
    if (length != NULL)
        *length = bytes != NULL ? bytes->count : 0;
    return bytes != NULL ? bytes->at : NULL;
}

const char *spanlab_result_text(const spanlab_result *result, size_t *length) {
    return give(result != NULL ? &result->text : NULL, length);
}

const char *spanlab_result_json(const spanlab_result *result, size_t *length) {
    return give(result != NULL ? &result->json : NULL, length);
}

const char *spanlab_result_svg(const spanlab_result *result, size_t *length) {
    return give(result != NULL ? &result->svg : NULL, length);
}

bool spanlab_result_continues(const spanlab_result *result) {
    return result != NULL && result->continues;
}

typedef struct {
    spanlab_session *guest;
    const spanlab_result *result;
} Delivery;

static void call_back(void *data) {
    const Delivery *delivery = data;
    spanlab_session *guest = delivery->guest;
    if (!guest->stopped)
        guest->stopped = guest->callback(delivery->result, guest->callback_data) != 0;
}

/* ---- On the session's thread ---- */

static void fail_if_stopped(const spanlab_session *guest) {
    if (guest->stopped)
        fail_as(FAULT_REPORTED, "stopped by the callback");
}

static void deliver(spanlab_session *guest, const spanlab_result *result) {
    relay_errand(&guest->relay, (Job){call_back, &(Delivery){guest, result}});
    fail_if_stopped(guest);
}

/* What has been printed so far, with a NUL after it. */
static Buffer printed(Output *out) {
    Region *outer = region_enter(out->region);
    buffer_text(&out->text);
    region_enter(outer);
    return out->text;
}

/* A receiver of rows that passes each to two printers, and their output to the callback. */
typedef struct {
    RowReceiver receiver; /* first, so that a pointer to it is one to the batch */
    spanlab_session *guest;
    const Rows *listing;
    Output text, json;
    RowReceiver *text_printer, *json_printer;
    size_t rows;
    uint64_t span_bytes;
    bool is_torn; /* the printers are at work, so their outputs may differ or end within a row */
} Batch;

static void deliver_batch(Batch *batch, bool continues) {
    batch->is_torn = true;
    batch->text_printer->flush(batch->text_printer);
    batch->json_printer->flush(batch->json_printer);
    const spanlab_result result = {.kind = SPANLAB_RESULT_MAPPINGS,
                                   .text = printed(&batch->text),
                                   .json = printed(&batch->json),
                                   .continues = continues};
    batch->text.text.count = 0;
    batch->json.text.count = 0;
    batch->rows = 0;
    batch->span_bytes = 0;
    batch->is_torn = false;
    deliver(batch->guest, &result);
}

static void begin_batches(RowReceiver *receiver, const char *file) {
    const Batch *batch = (Batch *)receiver;
    batch->text_printer->begin(batch->text_printer, file);
    batch->json_printer->begin(batch->json_printer, file);
}

/* A document in memory never keeps a listing waiting, so a batch may as well fill up. */
static void ignore_flush(void *receiver) {
    (void)receiver;
}

static void add_to_batch(RowReceiver *receiver, const Row *row) {
    Batch *batch = (Batch *)receiver;
    if (batch->rows == BATCH_ROWS || batch->span_bytes >= BATCH_SPAN_BYTES)
        deliver_batch(batch, true);
    batch->is_torn = true;
    batch->text_printer->take(batch->text_printer, row);
    batch->json_printer->take(batch->json_printer, row);
    batch->is_torn = false;
    batch->rows++;
    batch->span_bytes += mapping_bytes(row->mapping, batch->listing->variables);
}

static void produce_batches(void *data) {
    Batch *batch = data;
    batch->listing->produce(batch->listing->data, &batch->receiver);
}

static void deliver_rest(void *batch) {
    deliver_batch(batch, true);
}

static void present_rows(spanlab_session *guest, const Rows *rows, Format format) {
    Batch *batch = NEW(Batch);
    *batch =
        (Batch){.receiver = {.begin = begin_batches, .take = add_to_batch, .flush = ignore_flush},
                .guest = guest,
                .listing = rows,
                .text = output_in_memory(format),
                .json = output_in_memory(FORMAT_JSONL)};
    batch->text_printer = row_printer_new(&batch->text, rows);
    batch->json_printer = row_printer_new(&batch->json, rows);
    Fault fault;
    if (protect(produce_batches, batch, &fault)) {
        row_printer_finish(batch->text_printer);
        row_printer_finish(batch->json_printer);
        deliver_batch(batch, false);
        return;
    }
    /* The rows before a failure come out, as they do from the program, unless the failure came
     * while one was being printed. */
    Fault ignored;
    if (batch->rows > 0 && !batch->is_torn)
        protect_aside(deliver_rest, batch, &ignored);
    fail_again(&fault);
}

static void ignore_input(RowReceiver *receiver, const char *file) {
    (void)receiver;
    (void)file;
}

static void ignore_row(RowReceiver *receiver, const Row *row) {
    (void)receiver;
    (void)row;
    task_poll();
}

static bool is_error(const Result *result) {
    return result->kind == RESULT_MESSAGE && (result->message.kind == MESSAGE_ERROR ||
                                              result->message.kind == MESSAGE_FAILED_ASSERTION);
}

static spanlab_result_kind public_kind(const Result *result) {
    switch (result->kind) {
    case RESULT_COUNT:
        return SPANLAB_RESULT_COUNT;
    case RESULT_ANSWER:
        return SPANLAB_RESULT_ANSWER;
    case RESULT_PICTURE:
        return SPANLAB_RESULT_PICTURE;
    case RESULT_MESSAGE:
        return is_error(result) ? SPANLAB_RESULT_ERROR : SPANLAB_RESULT_NOTE;
    default:
        return SPANLAB_RESULT_OTHER;
    }
}

static Buffer as_text(const Result *result, Presentation presentation) {
    Output out = output_in_memory(presentation.format);
    emit_result(&out, result, presentation.pictures);
    return printed(&out);
}

static Buffer as_json(const Result *result) {
    Output out = output_in_memory(FORMAT_JSONL);
    emit_result_json(&out, result);
    return printed(&out);
}

static void present_whole(spanlab_session *guest, const Result *result, Presentation presentation) {
    spanlab_result given = {.kind = public_kind(result), .text = as_text(result, presentation)};
    if (result->kind == RESULT_PICTURE) {
        /* Its JSON holds its text, which is not worth drawing again. */
        given.json = as_json(&(Result){.kind = RESULT_CODE, .text = given.text});
        given.svg = picture_bytes(result->picture, "svg");
        buffer_text(&given.svg);
    } else {
        given.json = as_json(result);
    }
    deliver(guest, &given);
}

static void keep_error(spanlab_session *guest, const Result *error, Presentation presentation) {
    /* The bare message comes first, in case there is no memory to print it with its place. */
    guest_set_error(guest, "%s: %s\n", message_label(error->message.kind), error->message.text);
    guest_set_error(guest, "%s", as_text(error, presentation).at);
}

static void present(void *data, const Result *result, Presentation presentation) {
    spanlab_session *guest = data;
    fail_if_stopped(guest);
    if (is_error(result))
        keep_error(guest, result, presentation);
    if (guest->callback == NULL) {
        /* A listing is made even so, since `next`, `time` and its failures depend on that. */
        RowReceiver nobody = {.begin = ignore_input, .take = ignore_row, .flush = ignore_flush};
        if (result->kind == RESULT_ROWS)
            result->rows.produce(result->rows.data, &nobody);
    } else if (result->kind == RESULT_ROWS) {
        present_rows(guest, &result->rows, presentation.format);
    } else {
        present_whole(guest, result, presentation);
    }
}

Presenter guest_presenter(spanlab_session *guest) {
    return (Presenter){.present = present, .data = guest};
}
