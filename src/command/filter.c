#include "command/listing.h"

#include "command/row_printer.h"

struct Filter {
    Session *session;
    Region *region;
    Engine *engine;
    bool counts, started;
    Printer printer;
    Natural total;
    Input input;
};

Filter *filter_new(Session *session, const Spanner *spanner, bool counts) {
    Filter *filter = NEW(Filter);
    *filter = (Filter){.session = session,
                       .region = region_current(),
                       .engine = engine_for(session, spanner),
                       .counts = counts};
    return filter;
}

static void filter_input(void *context) {
    Filter *filter = context;
    Printer *printer = &filter->printer;
    const uint64_t most = filter->session->most_rows;
    if (filter->counts && most == UINT64_MAX) {
        Natural own = {0};
        engine_count(filter->engine, filter->input, &own);
        Region *outer = region_enter(filter->region);
        natural_add(&filter->total, own.at, own.count);
        region_enter(outer);
    } else if (most == UINT64_MAX && printer->page == NULL) {
        print_all(printer, filter->engine, filter->input);
    } else if (printer->rows < most) {
        filter->input.before_waiting = flush_rows;
        filter->input.context = printer;
        Cursor *cursor = engine_open(filter->engine, filter->input);
        for (const Row *row; printer->rows < most && (row = cursor->next(cursor)) != NULL;
             task_poll())
            if (filter->counts)
                printer->rows++;
            else
                print_row(printer, row);
    }
}

void filter_run(Filter *filter, Input input, const char *file) {
    Session *session = filter->session;
    Printer *printer = &filter->printer;
    Region *outer = region_enter(filter->region);
    file = file == NULL ? NULL : utf8_repair(file);
    const Printer before = *printer;
    *printer = printer_new(session->out, session, filter->engine->sequential->variables,
                           session->settings.lines, file);
    printer->rows = before.rows;
    printer->page = before.page;
    printer->text = before.text;
    if (printer->page != NULL)
        page_set_file(printer->page, file);
    else if (session->out->format == FORMAT_TABLE)
        printer->page = page_new(session->out, printer->style, 1, NULL);
    if (!filter->started && !filter->counts)
        print_header(printer);
    filter->started = true;
    filter->input = input;
    region_enter(outer);
    Fault fault;
    if (!protect(filter_input, filter, &fault)) {
        if (filter->counts)
            fail_again(&fault);
        fail_cut_short(printer, &fault);
    }
    session->report = filter->engine->report;
}

bool filter_finish(Filter *filter) {
    if (filter->started)
        flush_rows(&filter->printer);
    natural_add(&filter->total, &(mp_limb_t){filter->printer.rows}, 1);
    if (filter->counts)
        EMITF(filter->session->out, "%s\n", natural_text(&filter->total));
    else if (filter->printer.page != NULL && page_is_mostly_nested(filter->printer.page))
        HINT(
            filter->session,
            "most of these lie inside another; -x 'longest(anywhere(/…/))' keeps only the largest");
    return !natural_is_zero(&filter->total);
}
