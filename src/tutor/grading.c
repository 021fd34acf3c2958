#include "tutor/grading.h"

#include "base/file.h"
#include "text/spelling.h"
#include "tutor/gradebook.h"

#include <string.h>

typedef struct {
    Session *session;
    const char *sheet;
    const Names *files;
    Region *region; /* of the marks */
    const Scheme *scheme;
    Gradebook book;
    size_t done; /* files */
    bool all_were_read;
    Listener listener; /* the session's own */
    const char *progress_unit;
    const Submission *submission; /* of the present file */
} Grading;

/* A construction counts its states, but whoever grades wants to know about the files. */
static void show_progress(void *data, double seconds, uint64_t amount, const char *unit) {
    (void)amount;
    (void)unit;
    const Grading *grading = data;
    grading->listener.progress(grading->listener.data, seconds, grading->done,
                               grading->progress_unit);
}

static void read_submission(void *data) {
    Grading *grading = data;
    grading->submission = submission_read(path_expand(grading->files->at[grading->done]),
                                          settings_decoding(&grading->session->settings).encoding);
}

static const char *file_label(const char *path) {
    Buffer label = {0};
    path = utf8_repair(path);
    for (size_t length; *path != '\0'; path += length) {
        length = utf8_length((uint8_t)*path);
        if (*path == '\n')
            put(&label, "\\n");
        else
            put_printable(&label, path, length);
    }
    return buffer_text(&label);
}

/* A file is bounded as a whole: by its size, and by one allowance for reading it beside one for
 * each task. */
static void grade_file(Grading *grading) {
    const Scheme *scheme = grading->scheme;
    const size_t task_count = scheme->lesson->task_count;
    const Scratch scratch = scratch_begin();
    Fault fault;
    const Allowance reading = {.bytes = settings_default().memory,
                               .seconds = MAX(scheme->tasks[0].allowance.seconds, 1)};
    const bool was_read = protect_within(reading, read_submission, grading, &fault);
    region_enter(grading->region);
    if (!was_read && fault.kind == FAULT_INPUT) {
        session_tell(grading->session, MESSAGE_ERROR, NOWHERE, fault.message);
        grading->all_were_read = false;
        scratch_end(scratch);
        return;
    }
    const Student student = {.file = file_label(grading->files->at[grading->done]),
                             .marks = NEW_ARRAY(Mark, task_count)};
    const bool names_mistakes = session_format(grading->session) == FORMAT_TABLE;
    for (size_t task = 0; task < task_count; task++)
        student.marks[task] = was_read ? mark_answer(grading->session, scheme, &scheme->tasks[task],
                                                     grading->submission, names_mistakes)
                                       : mark_of_fault(&fault);
    PUSH(grading->book.students, student);
    scratch_end(scratch);
}

static void grade_files(void *data) {
    Grading *grading = data;
    for (; grading->done < grading->files->count; grading->done++) {
        task_poll();
        grade_file(grading);
    }
}

/* Notes on how a student's file was decoded are not the lecturer's concern. */
static bool grade_with_progress(Grading *grading, Fault *fault) {
    Listener *listener = &grading->session->context->listener;
    grading->listener = *listener;
    grading->progress_unit = textf("of %s graded", counted(grading->files->count, "file"));
    *listener =
        (Listener){.progress = listener->progress != NULL ? show_progress : NULL, .data = grading};
    const bool finished = protect(grade_files, grading, fault);
    *listener = grading->listener;
    return finished;
}

static void grade(void *data) {
    Grading *grading = data;
    Session *session = grading->session;
    grading->scheme = scheme_new(session, path_expand(grading->sheet));
    grading->book.lesson = grading->scheme->lesson;
    if (grading->book.lesson->is_handout)
        session_tell(session, MESSAGE_WARNING, NOWHERE,
                     "this sheet is a handout, so `right` only means that an answer meets the "
                     "requirements and the examples");
    Fault fault;
    const bool finished = grade_with_progress(grading, &fault);
    if (!finished && fault.kind != FAULT_INTERRUPT)
        fail_again(&fault);
    session->interrupted |= task_take_interrupt();
    if (grading->book.students.count > 0)
        session_present(session, session_format(session) == FORMAT_TABLE
                                     ? gradebook_summary(&grading->book)
                                     : gradebook_rows(&grading->book));
    if (!finished)
        fail_as(FAULT_INTERRUPT, "interrupted after %zu of %s", grading->done,
                counted(grading->files->count, "file"));
}

bool grade_class(Session *session, const char *sheet, const Names *files) {
    Grading grading = {.session = session,
                       .sheet = sheet,
                       .files = files,
                       .region = region_current(),
                       .all_were_read = true};
    /* The settings' limits are for each answer, not for the class. */
    Fault fault;
    if (!protect_command(UNLIMITED, grade, &grading, &fault))
        fail_again(&fault);
    return grading.all_were_read;
}
